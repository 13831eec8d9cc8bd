//! One build split over processes that share a folder.
//!
//! Shards only add records to the saved work. A piece is done when its records are there
//! and sound, so a cancelled shard and a damaged record are the same case.

use super::Build;
use super::store::hash;
use crate::base::error::{Error, Result};
use crate::direct::Kernel;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// The blocks of terms that sums share.
    Heads,
    /// Tails, formulas and PSLQ.
    Sums,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Piece {
    pub stage: Stage,
    pub index: usize,
    pub of: usize,
}

impl fmt::Display for Piece {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let stage = if self.stage == Stage::Heads { "heads" } else { "sums" };
        write!(out, "{stage} {} of {}", self.index, self.of)
    }
}

impl Piece {
    /// The file that says which spec this piece was last run for.
    fn marker(self) -> String {
        format!("{self}.shard").replace(' ', "-")
    }
}

fn listed(pieces: &[Piece]) -> String {
    pieces.iter().map(Piece::to_string).collect::<Vec<_>>().join(", ")
}

/// The pieces that hold `items`, each once.
fn pieces(stage: Stage, of: usize, indices: impl Iterator<Item = usize>) -> Vec<Piece> {
    let distinct: std::collections::BTreeSet<usize> = indices.collect();
    distinct.into_iter().map(|index| Piece { stage, index, of }).collect()
}

fn missing_pieces(missing: &[Piece]) -> Error {
    Error::invalid(format!(
        "these pieces are missing or damaged: {}; run those shards, or submit again",
        listed(missing)
    ))
}

impl Build<'_> {
    fn identity(&self) -> String {
        format!("{:032x}\n", hash(&format!("{:x?}", self.keys)))
    }

    /// Sums are dealt out in short runs: neighbours share their constants, and costs even out.
    fn shard_of_sum(&self, sum: usize, of: usize) -> usize {
        sum / (self.keys.len() / (8 * of)).clamp(1, 128) % of
    }

    /// Blocks that share their terms stay together.
    fn shard_of_block(&self, block: usize, of: usize) -> usize {
        self.heads.as_ref().map_or(0, |stated| stated.heads.bundle_of(block) % of)
    }

    /// Does one piece. Returns the sums that belong to it.
    pub fn run_piece(&mut self, piece: Piece, kernel: Kernel) -> Result<Vec<usize>> {
        let Piece { stage, index, of } = piece;
        let mut sums = self.everything();
        sums.retain(|&sum| stage == Stage::Heads || self.shard_of_sum(sum, of) == index);
        self.reuse_sums(&sums, false);
        let mut blocks = self.blocks_for(&sums);
        blocks.retain(|&block| stage == Stage::Sums || self.shard_of_block(block, of) == index);
        let missing = self.reuse_blocks(&blocks);
        if stage == Stage::Heads {
            self.compute_blocks(&missing, kernel)?;
            self.tally.sums_reused = 0;
            sums.clear();
        } else if !missing.is_empty() {
            return Err(missing_pieces(&pieces(
                Stage::Heads,
                of,
                missing.iter().map(|&block| self.shard_of_block(block, of)),
            )));
        }
        self.compute_sums(&sums)?;
        self.store.folder()?.replace(&piece.marker(), &self.identity())?;
        Ok(sums)
    }

    /// Loads all saved work. Returns the pieces that are missing, and those of another spec.
    fn survey(&mut self, of: usize) -> (Vec<Piece>, Vec<Piece>) {
        let all = self.everything();
        self.reuse_sums(&all, true);
        let blocks = self.reuse_blocks(&self.blocks_for(&all));
        let mut missing =
            pieces(Stage::Heads, of, blocks.iter().map(|&block| self.shard_of_block(block, of)));
        missing.extend(pieces(
            Stage::Sums,
            of,
            self.unfinished(&all).iter().map(|&sum| self.shard_of_sum(sum, of)),
        ));
        let identity = self.identity();
        let mut foreign = [Stage::Heads, Stage::Sums].map(|stage| pieces(stage, of, 0..of)).concat();
        foreign.retain(|piece| {
            std::fs::read(self.store.path().join(piece.marker()))
                .is_ok_and(|mark| mark != identity.as_bytes())
        });
        (missing, foreign)
    }

    /// The pieces that must still run before a merge.
    pub fn pending(&mut self, of: usize) -> Vec<Piece> {
        let (mut pending, foreign) = self.survey(of);
        pending.extend(foreign);
        pending.sort();
        pending.dedup();
        pending
    }

    /// Collects the results of `of` shards. Computes nothing.
    pub fn merge(&mut self, of: usize) -> Result<()> {
        match self.survey(of) {
            (_, foreign) if !foreign.is_empty() => Err(Error::invalid(format!(
                "these pieces were made for another spec, or with other options: {}; run those shards for this one",
                listed(&foreign)
            ))),
            (missing, _) if !missing.is_empty() => Err(missing_pieces(&missing)),
            _ => Ok(()),
        }
    }
}
