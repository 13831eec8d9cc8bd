//! Reduced row echelon form modulo a prime, one row at a time.

use super::modular::Prime;
use rug::Integer;

/// Each pivot column as a combination of the free ones. A pivot is the last column of its row,
/// so the earliest columns stay free.
pub struct Echelon {
    prime: Prime,
    free: Vec<usize>,
    /// For each column, its place in `free` or its row.
    roles: Vec<Role>,
    /// Entry j of a row belongs to the column `free[j]`.
    rows: Vec<Vec<u32>>,
}

#[derive(Clone, Copy)]
enum Role {
    Free(usize),
    Pivot(usize),
}

impl Echelon {
    pub fn new(prime: Prime, columns: usize) -> Self {
        Self {
            prime,
            free: (0..columns).collect(),
            roles: (0..columns).map(Role::Free).collect(),
            rows: Vec::new(),
        }
    }

    pub fn prime(&self) -> u32 {
        self.prime.0 as u32
    }

    pub fn free(&self) -> &[usize] {
        &self.free
    }

    /// The coefficient of free column number `j` in `column`.
    pub fn entry(&self, column: usize, j: usize) -> u32 {
        match self.roles[column] {
            Role::Free(own) => u32::from(own == j),
            Role::Pivot(row) => self.rows[row][j],
        }
    }

    /// Adds the equation that the row is zero. False if it was known. Cost: rank times free columns.
    pub fn insert(&mut self, row: &[(usize, Integer)]) -> bool {
        pulp::Arch::new().dispatch(Insertion(self, row))
    }
}

/// Compiles the insertion for the widest vectors at hand.
struct Insertion<'a>(&'a mut Echelon, &'a [(usize, Integer)]);

impl pulp::WithSimd for Insertion<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> bool {
        let Self(form, row) = self;
        let p = form.prime();
        let mut rest = vec![0; form.free.len()];
        for (column, coefficient) in row {
            match form.roles[*column] {
                Role::Free(j) => rest[j] = (rest[j] + coefficient.mod_u(p)) % p,
                Role::Pivot(i) => add_multiple(&mut rest, coefficient.mod_u(p), &form.rows[i], p),
            }
        }
        let Some(j) = (0..rest.len()).filter(|&j| rest[j] != 0).max_by_key(|&j| form.free[j]) else {
            return false;
        };
        let factor = p - form.prime.inverse(rest.swap_remove(j).into()) as u32;
        let mut solved = vec![0; rest.len()];
        add_multiple(&mut solved, factor, &rest, p);
        for old in &mut form.rows {
            let multiple = old.swap_remove(j);
            add_multiple(old, multiple, &solved, p);
        }
        form.roles[form.free.swap_remove(j)] = Role::Pivot(form.rows.len());
        if let Some(&moved) = form.free.get(j) {
            form.roles[moved] = Role::Free(j);
        }
        form.rows.push(solved);
        true
    }
}

/// `sums += factor * terms` modulo p < 2^31, with Shoup's precomputed quotient.
#[inline(always)]
fn add_multiple(sums: &mut [u32], factor: u32, terms: &[u32], p: u32) {
    if factor == 0 {
        return;
    }
    let ratio = ((u64::from(factor) << 32) / u64::from(p)) as u32;
    for (sum, &term) in sums.iter_mut().zip(terms) {
        let quotient = ((u64::from(term) * u64::from(ratio)) >> 32) as u32;
        let product = term.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(p));
        let total = sum.wrapping_add(product.min(product.wrapping_sub(p)));
        *sum = total.min(total.wrapping_sub(p));
    }
}
