//! A bounded cache of the results of a pure function, shared by all threads.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

type Slot<V> = Arc<OnceLock<Arc<V>>>;

pub struct Memo<K, V> {
    slots: Mutex<Option<HashMap<K, Slot<V>>>>,
    capacity: usize,
}

impl<K: Eq + Hash, V> Memo<K, V> {
    /// A cache that starts again when it holds `capacity` results.
    pub const fn new(capacity: usize) -> Self {
        Self { slots: Mutex::new(None), capacity }
    }

    fn slot(&self, key: K) -> Slot<V> {
        let mut guard = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        let slots = guard.get_or_insert_default();
        let is_full = slots.len() >= self.capacity && !slots.contains_key(&key);
        // The old results are freed after the lock is released.
        let _old = is_full.then(|| std::mem::take(slots));
        let slot = slots.entry(key).or_default().clone();
        drop(guard);
        slot
    }

    /// Computes once; other threads wait for the result.
    ///
    /// `compute` must not use rayon: a thread that steals a task which waits for
    /// the same slot would wait for itself.
    pub fn get(&self, key: K, compute: impl FnOnce() -> V) -> Arc<V> {
        self.slot(key).get_or_init(|| Arc::new(compute())).clone()
    }

    /// Never waits, so `compute` may use rayon; two threads may both compute.
    pub fn get_racing(&self, key: K, compute: impl FnOnce() -> V) -> Arc<V> {
        let slot = self.slot(key);
        if let Some(value) = slot.get() {
            return value.clone();
        }
        let value = Arc::new(compute());
        slot.get_or_init(|| value).clone()
    }
}
