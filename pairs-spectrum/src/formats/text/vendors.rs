//! The text exports that are not plain tables.

use super::{Decimal, Line};
use crate::{
    Error, ReadOptions, Spectrum, YUnit,
    formats::{
        header::{self, Header},
        labels::YLabel,
        limits::{self, Budget, MAX_POINTS},
        number,
        points::{MIN_POINTS, Points, extent},
        refusal,
    },
};

type Spectra = Result<Vec<Spectrum>, Error>;

/// The spectra, or `None` if the text is none of these exports.
pub(super) fn read(lines: &[Line], options: &ReadOptions) -> Result<Option<Vec<Spectrum>>, Error> {
    let readers = [perkin_elmer_asc, agilent_asp, omnic_peaks, labelled_matrix];
    readers.iter().find_map(|reader| reader(lines, options)).transpose()
}

/// The exports follow the computer's own decimal mark, and never group digits.
fn value(text: &str) -> Option<f64> {
    number::parse(text.trim().as_bytes()).or_else(|| Decimal::Comma.number(text))
}

fn values(line: &Line, text: &str, into: &mut Vec<f64>) -> Result<(), Error> {
    for word in text.split_whitespace() {
        into.push(value(word).ok_or_else(|| line.fault("expected only numbers in"))?);
        limits::check(into.len(), MAX_POINTS, "points")?;
    }
    Ok(())
}

fn check_count(found: usize, stated: usize) -> Result<(), Error> {
    if found == stated {
        Ok(())
    } else {
        Err(Error::damaged(format_args!("it holds {found} values, but its header says {stated}")))
    }
}

/// Line 1 names the technique. After `#GR` come the two units and, in seventh place, the count of points.
fn perkin_elmer_asc(lines: &[Line], options: &ReadOptions) -> Option<Spectra> {
    let technique = lines.first()?.text.strip_prefix("PE ").filter(|rest| rest.contains("ASCII"))?;
    let after = |mark: &str| {
        let at = lines.iter().position(|line| line.text.trim() == mark);
        at.map(|at| &lines[at + 1..]).ok_or_else(|| Error::damaged(format_args!("the ASC file has no `{mark}` line")))
    };
    let read = || {
        let mut header = Header { title: lines.get(2).and_then(|line| header::tidy(line.text)), ..Header::default() };
        header.technique(technique.split_whitespace().next().unwrap_or_default());
        header.check_kind()?;
        let graph = after("#GR")?;
        for (label, line) in [b"XUNITS", b"YUNITS"].into_iter().zip(graph) {
            header.note(label, || line.text.to_owned());
        }
        let mut points = Points::default();
        for line in after("#DATA")?.iter().take_while(|line| !line.text.starts_with('#')) {
            let mut words = line.text.split_whitespace().map(value);
            let (Some(Some(x)), Some(Some(y))) = (words.next(), words.next()) else {
                return Err(line.fault("expected two numbers in"));
            };
            points.x.push(x);
            points.y.push(y);
        }
        if let Some(stated) = graph.get(6).and_then(|line| number::count(value(line.text)?)) {
            check_count(points.x.len(), stated)?;
        }
        Ok(vec![points.into_curve(&header, options)?])
    };
    Some(read())
}

/// One number to a line: the count, the first and last position, three codes, and the values.
fn agilent_asp(lines: &[Line], options: &ReadOptions) -> Option<Spectra> {
    let (head, rest) = lines.split_first_chunk::<6>()?;
    let [Some(count), Some(first), Some(last), Some(a), Some(b), Some(c)] = head.map(|line| value(line.text)) else {
        return None;
    };
    let count = number::count(count).filter(|&count| count >= MIN_POINTS)?;
    if first.min(last) < 20.0
        || [a, b].iter().any(|&code| number::count(code).is_none_or(|code| code > 200))
        || c > 200.0
    {
        return None;
    }
    let read = || {
        let mut y = Vec::new();
        rest.iter().try_for_each(|line| values(line, line.text, &mut y))?;
        check_count(y.len(), count)?;
        Ok(vec![Points::even(first, last, y).into_curve(&Header::default(), options)?])
    };
    Some(read())
}

/// `FIND PEAKS:`, some settings, and rows of `Position:` and `Intensity:`, once for each spectrum.
fn omnic_peaks(lines: &[Line], options: &ReadOptions) -> Option<Spectra> {
    let is_peak = |line: &Line| line.text.trim_start().starts_with("Position:") && line.text.contains("Intensity:");
    lines.iter().take(100).find(|line| is_peak(line))?;
    let mut budget = Budget::default();
    let lists = lines.chunk_by(|_, next| !next.text.contains("FIND PEAKS")).filter(|list| list.iter().any(is_peak));
    Some(refusal::gather(lists.map(|list| {
        let setting = |name: &str| list.iter().find_map(|line| line.text.trim_start().strip_prefix(name));
        let mut points = Points::default();
        for line in list {
            let Some(peak) = line.text.trim_start().strip_prefix("Position:") else { continue };
            let pair = peak.split_once("Intensity:").and_then(|(x, y)| value(x).zip(value(y)));
            let (x, y) = pair.ok_or_else(|| line.fault("expected a position and an intensity in"))?;
            points.x.push(x);
            points.y.push(y);
        }
        budget.spend(points.x.len())?;
        // Peaks lie below the threshold in transmittance, and above it in absorbance.
        let (low, high) = extent(&points.y);
        let y = match setting("Absolute threshold:").and_then(value) {
            Some(threshold) if high <= threshold && low < threshold => YLabel::Unit(YUnit::Transmittance),
            Some(threshold) if low >= threshold => YLabel::Unit(YUnit::Absorbance),
            _ => YLabel::Unknown,
        };
        let header = Header { title: setting("Spectrum:").and_then(header::tidy), y, ..Header::default() };
        points.into_peaks(&[], &header, options)
    })))
}

/// The matrix of chemometrics programs: `#d` gives its size, `#r` the samples' names and `#c` the positions.
fn labelled_matrix(lines: &[Line], options: &ReadOptions) -> Option<Spectra> {
    let (head, rest) = lines.split_at(lines.iter().take_while(|line| line.text.starts_with('#')).count());
    let tagged = |tag: &str| head.iter().find_map(|line| Some((line, line.text.strip_prefix(tag)?)));
    let (columns, rows) = tagged("#d ")?.1.trim().split_once('x')?;
    let (columns, rows): (usize, usize) = (columns.parse().ok().filter(|&columns| columns > 0)?, rows.parse().ok()?);
    let read = || {
        let (mut x, mut y, mut budget) = (Vec::new(), Vec::new(), Budget::default());
        let (line, positions) =
            tagged("#c ").ok_or_else(|| Error::damaged("the matrix has no `#c` line of positions"))?;
        values(line, positions, &mut x)?;
        check_count(x.len(), columns)?;
        rest.iter().try_for_each(|line| values(line, line.text, &mut y))?;
        check_count(y.len(), columns.saturating_mul(rows))?;
        let mut names = tagged("#r ").map_or("", |(_, names)| names).split_whitespace();
        refusal::gather(y.chunks(columns).map(|y| {
            budget.spend(y.len())?;
            let header = Header { title: names.next().and_then(header::tidy), ..Header::default() };
            Points { x: x.clone(), y: y.to_vec() }.into_curve(&header, options)
        }))
    };
    Some(read())
}
