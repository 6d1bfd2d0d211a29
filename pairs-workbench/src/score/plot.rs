//! The reliability plot: how often a group was there, against the probability that it was given.

use super::{Phase, PhaseScore, Scorecard};

const LEFT: f64 = 64.0;
const TOP: f64 = 44.0;
const SIDE: f64 = 420.0;
const LARGEST_DOT: f64 = 11.0;

fn x(probability: f64) -> f64 {
    LEFT + probability * SIDE
}

fn y(frequency: f64) -> f64 {
    TOP + (1.0 - frequency) * SIDE
}

fn axes() -> String {
    let (left, right, top, bottom, across, down) = (x(0.0), x(1.0), y(1.0), y(0.0), x(0.5), y(0.5));
    let mut svg = String::new();
    for tick in (0..=10).map(|tenth| f64::from(tenth) / 10.0) {
        let (x, y) = (x(tick), y(tick));
        svg += &format!(
            "<path d=\"M{x:.0} {top}V{bottom}M{left} {y:.0}H{right}\" stroke=\"#e4e4e4\"/>\n\
             <text x=\"{x:.0}\" y=\"{bottom}\" dy=\"18\" text-anchor=\"middle\">{tick:.1}</text>\n\
             <text x=\"{left}\" y=\"{y:.0}\" dx=\"-8\" dy=\"4\" text-anchor=\"end\">{tick:.1}</text>\n"
        );
    }
    svg + &format!(
        "<path d=\"M{left} {bottom}L{right} {top}\" stroke=\"#777\" stroke-dasharray=\"5 4\"/>\n\
         <text x=\"{across}\" y=\"24\" text-anchor=\"middle\" font-size=\"15\">Reliability: on the diagonal, \
         probabilities can be trusted</text>\n\
         <text x=\"{across}\" y=\"{bottom}\" dy=\"42\" text-anchor=\"middle\">Probability given (the area of a dot \
         shows its share of the answers)</text>\n\
         <text transform=\"translate(22 {down}) rotate(-90)\" text-anchor=\"middle\">Share in which the group was \
         there</text>\n"
    )
}

fn series(PhaseScore { phase, all, .. }: &PhaseScore, place: f64) -> String {
    let colour = if *phase == Phase::Vapor { "#d55e00" } else { "#0072b2" };
    let most = all.bins.iter().map(|bin| bin.answers).max().unwrap_or(1) as f64;
    let (mut points, mut dots) = (String::new(), String::new());
    for bin in &all.bins {
        let (x, y, radius) = (x(bin.probability), y(bin.frequency), LARGEST_DOT * (bin.answers as f64 / most).sqrt());
        points += &format!("{x:.1},{y:.1} ");
        dots += &format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{:.1}\" fill-opacity=\"0.75\"><title>{} answers</title></circle>\n",
            radius.max(1.5),
            bin.answers
        );
    }
    let error = all.calibration_error.map_or("no answer from 0.1 up".into(), |it| format!("calibration error {it:.3}"));
    let (x, y, name) = (LEFT + 12.0, TOP + 22.0 + 20.0 * place, phase.name());
    format!(
        "<g fill=\"{colour}\">\n<polyline points=\"{points}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.5\"/>\n\
         {dots}<text x=\"{x}\" y=\"{y}\">{name}: {error}</text>\n</g>\n"
    )
}

impl Scorecard {
    /// The reliability plot as SVG, with a line for each phase.
    pub fn reliability_plot(&self) -> String {
        let (width, height) = (LEFT + SIDE + 28.0, TOP + SIDE + 58.0);
        let lines: String = self.phases.iter().zip(0_u8..).map(|(phase, place)| series(phase, place.into())).collect();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"12\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}{lines}</svg>\n",
            axes()
        )
    }
}
