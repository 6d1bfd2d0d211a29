//! Thermo OMNIC SPA, and the SPG groups that repeat its blocks for each spectrum.

use super::{
    binary::{self, Bytes},
    header::Header,
    labels::{XLabel, YLabel},
    limits::Budget,
    medium,
    points::Points,
    refusal::{self, Foreign},
};
use crate::{Error, ReadOptions, Spectrum, YUnit};

const HEADER: u16 = 2;
const VALUES: u16 = 3;
/// The title of a group's member.
const MEMBER: u16 = 107;
/// Repeats, with a first byte that says what each holds.
const EXTRA: u16 = 130;
const EXPERIMENT: u8 = 0x79;
/// Where the experiment's title, description and accessory stand.
const EXPERIMENT_TEXTS: [usize; 3] = [90, 154, 413];

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Spectrum>, Error> {
    let file = Bytes::new(bytes, "the SPA file");
    let count = usize::from(file.u16(294)?);
    let entries = file.part(304, 16 * count, "the directory")?;
    let mut blocks = Vec::new();
    for at in (0..count).map(|entry| entry * 16) {
        let key = u16::from(entries.u8(at)?);
        // Keys below 2 close the directory, and what follows them is no offset.
        if key >= HEADER {
            blocks.push((key, file.part(entries.size(at + 2)?, entries.size(at + 6)?, "a block")?));
        }
    }
    let keyed = |wanted| blocks.iter().filter(move |(key, _)| *key == wanted).map(|&(_, block)| block);
    let spectra = keyed(VALUES).count();
    if spectra == 0 || keyed(HEADER).count() < spectra {
        return Err(Error::damaged("the SPA directory lacks a spectrum's header or its values"));
    }

    let mut shared = Header { title: file.text(30, 256), ..Header::default() };
    for experiment in keyed(EXTRA).filter(|block| block.data.first() == Some(&EXPERIMENT)) {
        shared.suggest(EXPERIMENT_TEXTS.iter().find_map(|&at| medium::from_instrument(&experiment.text(at, 256)?)));
    }
    let (mut budget, mut names) = (Budget::default(), keyed(MEMBER));
    let parts = keyed(HEADER).zip(keyed(VALUES)).zip(1..).map(|((about, values), number)| {
        let name = names.next().and_then(|name| name.text(0, 256)).unwrap_or_else(|| format!("spectrum {number}"));
        let header = if spectra > 1 { shared.part(&name) } else { shared.clone() };
        let header = Header { x: x_label(about.u32(8)?), y: y_label(about.u32(12)?), ..header };
        let (count, stored) = (about.size(4)?, values.data.len() / 4);
        if count != stored {
            return Err(Error::damaged(format_args!("the SPA header says {count} points, but {stored} are stored")));
        }
        budget.spend(count)?;
        Points::even(about.f32(16)?, about.f32(20)?, values.values(0, count, binary::float)?)
            .into_curve(&header, options)
    });
    refusal::gather(parts)
}

fn x_label(code: u32) -> XLabel {
    match code {
        1 => XLabel::Wavenumbers,
        2 => XLabel::Foreign(Foreign::Interferogram),
        3 => XLabel::Nanometres,
        4 => XLabel::Micrometres,
        32 => XLabel::Foreign(Foreign::Raman),
        _ => XLabel::Unknown,
    }
}

fn y_label(code: u32) -> YLabel {
    match code {
        17 => YLabel::Unit(YUnit::Absorbance),
        16 => YLabel::Unit(YUnit::PercentTransmittance),
        11 => YLabel::Unit(YUnit::PercentReflectance),
        12 | 20 | 26 => YLabel::Unit(YUnit::Other),
        15 => YLabel::Foreign(Foreign::SingleBeam),
        22 => YLabel::Foreign(Foreign::Interferogram),
        31 => YLabel::Foreign(Foreign::Raman),
        _ => YLabel::Unknown,
    }
}
