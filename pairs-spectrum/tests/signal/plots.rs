//! What a plot shows, read back from its SVG.

use pairs_engine::Sample;
use pairs_spectrum::{ReadOptions, plot, read, read_bands};

use crate::synthetic::{clean, prepared, sample};

fn of_bands(text: &str) -> Sample {
    prepared(&read_bands(text).unwrap())
}

fn elements<'a>(svg: &'a str, class: &str) -> Vec<&'a str> {
    svg.lines().filter(|line| line.contains(&format!("class=\"{class}\""))).collect()
}

fn number(element: &str, attribute: &str) -> f32 {
    element.split(&format!(" {attribute}=\"")).nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
}

/// Where the text that reads `text` stands.
fn x_of(svg: &str, text: &str) -> f32 {
    number(svg.lines().find(|line| line.ends_with(&format!(">{text}</text>"))).unwrap(), "x")
}

#[test]
fn high_wavenumbers_are_on_the_left_and_every_peak_is_labelled() {
    let svg = plot(&sample(clean), None);
    assert!(["4000", "2940", "2000", "1735", "750", "400"].map(|text| x_of(&svg, text)).is_sorted());
    assert_eq!(elements(&svg, "peak").len(), 8);
}

#[test]
fn crowded_labels_do_not_overlap_or_leave_the_page() {
    let crowded: Vec<String> = (400..520).chain(3990..4000).map(|position| format!("{position},5,sharp\n")).collect();
    let list = format!("position,intensity,width\n{}", crowded.concat());
    let svg = plot(&prepared(&read(list.as_bytes(), &ReadOptions::default()).unwrap()[0]), None);
    let places: Vec<f32> = elements(&svg, "peak").iter().map(|label| number(label, "x")).collect();
    assert!(places.len() > 50 && places.array_windows().all(|[a, b]| b - a > 11.0));
    assert!(places.iter().all(|x| (70.0..1170.0).contains(x)));
    assert_eq!(elements(&svg, "stick").len(), 130);
}

#[test]
fn a_gap_breaks_the_curve_and_is_marked() {
    let svg = plot(&sample(|x| if (2400.0..2700.0).contains(&x) { f64::NAN } else { clean(x) }), None);
    assert_eq!(elements(&svg, "curve").len(), 2);
    assert!(number(elements(&svg, "gap")[0], "x") < x_of(&svg, "2500") && svg.contains("not measured"));
}

#[test]
fn a_title_stays_text() {
    let mut sample = of_bands("1715");
    sample.title = Some("<script>\"a\" & b\0\u{1b}\u{ffff}</script>".into());
    let svg = plot(&sample, None);
    assert!(svg.contains("&lt;script&gt;&quot;a&quot; &amp; b   &lt;/script&gt;") && !svg.contains("<script"));
}
