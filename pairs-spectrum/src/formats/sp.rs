//! PerkinElmer SP: one block whose members hold the axis, the units and the values.

use memchr::memmem;
use pairs_engine::Medium;

use super::{
    binary::Bytes,
    header::Header,
    labels::{XLabel, YLabel},
    points::Points,
    refusal::Foreign,
};
use crate::{Error, ReadOptions, Spectrum};

const FIRST_BLOCK: usize = 44;
const DATA_SET: u16 = 120;
const ENDS: u16 = 35698;
const COUNT: u16 = 35701;
const X_UNIT: u16 = 35703;
const Y_UNIT: u16 = 35704;
const VALUES: u16 = 35708;
const ALIAS: u16 = 35713;

/// The body of block `id`, among those that start at `at`. Blocks within blocks reuse the ids, so none is entered.
fn find<'a>(blocks: Bytes<'a>, mut at: usize, id: u16) -> Result<Bytes<'a>, Error> {
    while at < blocks.data.len() {
        let body = blocks.part(at + 6, blocks.size(at + 2)?, "a block")?;
        if blocks.u16(at)? == id {
            return Ok(body);
        }
        at += 6 + body.data.len();
    }
    Err(Error::damaged(format_args!("the SP file has no block {id}")))
}

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Spectrum>, Error> {
    let members = find(Bytes::new(bytes, "the SP file"), FIRST_BLOCK, DATA_SET)?;
    // Each member starts with two bytes that give its type.
    let member = |id| find(members, 0, id);
    let text = |id| member(id).ok().and_then(|text| text.text(4, text.u16(2).ok()?.into()));
    let (count, values) = (member(COUNT)?.size(2)?, member(VALUES)?);
    let stored = values.size(2)? / 8;
    if count != stored {
        return Err(Error::damaged(format_args!("the SP header says {count} points, but {stored} are stored")));
    }
    let y_unit = text(Y_UNIT).unwrap_or_default();
    let x = XLabel::parse(&text(X_UNIT).unwrap_or_default());
    let emission = x == XLabel::Nanometres && y_unit == "INT";
    let y = if emission { YLabel::Foreign(Foreign::Fluorescence) } else { YLabel::parse(&y_unit) };
    // The instrument's history names the accessory that was fitted.
    let medium = memmem::find(members.data, b"Universal ATR").map(|_| Medium::Atr);
    let header = Header { title: text(ALIAS), medium, x, y, ..Header::default() };
    let ends = member(ENDS)?;
    let points = Points::even(ends.f64(2)?, ends.f64(10)?, values.values(6, count, f64::from_le_bytes)?);
    Ok(vec![points.into_curve(&header, options)?])
}
