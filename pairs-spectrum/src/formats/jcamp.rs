//! JCAMP-DX: blocks of labelled records, which may nest.

mod block;
mod compression;
mod records;
mod tuples;
mod xydata;

use self::{block::Block, records::Records};
use super::{
    limits::{self, Budget, MAX_SPECTRA},
    refusal,
};
use crate::{Error, ReadOptions, Spectrum};

/// Real files nest two deep.
const MAX_DEPTH: usize = 16;

/// Shimadzu's text export also has `##` records, but no version and no table.
pub(super) fn recognises(text: &[u8]) -> bool {
    Records::new(text)
        .any(|record| block::is_table(record.label()) || matches!(record.label(), b"JCAMPDX" | b"NTUPLES"))
}

pub(super) fn read(text: &[u8], options: &ReadOptions) -> Result<Vec<Spectrum>, Error> {
    let mut open: Vec<Block> = Vec::new();
    let (mut parts, mut budget) = (Vec::new(), Budget::default());
    for record in Records::new(text) {
        let label = record.label();
        // Records may stand before the first title, which then names the block that they opened.
        if open.is_empty() || label == b"TITLE" && open.last().is_some_and(Block::can_have_children) {
            limits::check(open.len() + 1, MAX_DEPTH, "blocks within blocks")?;
            open.push(open.last().map(Block::child).unwrap_or_default());
        }
        if label != b"END" {
            open.last_mut().map_or(Ok(()), |block| block.take(record))?;
        } else if let Some(block) = open.pop() {
            block.read(options, &mut budget, &mut parts)?;
            limits::check(parts.len(), MAX_SPECTRA, "spectra")?;
            open.last_mut().into_iter().for_each(Block::count_child);
        }
    }
    if open.iter().any(Block::needs_end) || parts.is_empty() && !open.is_empty() {
        return Err(Error::damaged("the JCAMP-DX block has no closing `##END=`"));
    }
    refusal::gather(parts).map(refusal::prefer_curves)
}
