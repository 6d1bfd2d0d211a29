//! The spectrum itself: a curve, or a stick for each listed peak.

use pairs_engine::{Curve, Peak, Sample, Width};

use super::{
    canvas::{Canvas, Point},
    frame::{BOTTOM, Frame},
};

const INK: &str = r##"stroke="#17406d" stroke-linejoin="round""##;

/// A peak, and the place of its top on the page.
pub(super) struct Tip {
    pub(super) peak: Peak,
    pub(super) at: Point,
}

pub(super) fn draw(canvas: &mut Canvas, frame: &Frame, sample: &Sample) -> Vec<Tip> {
    if let Some(curve) = &sample.curve {
        let points: Vec<_> = curve.values().iter().copied().enumerate().collect();
        for run in points.split(|(_, value)| value.is_nan()).filter(|run| !run.is_empty()) {
            let run = run.iter().map(|&(point, value)| (frame.x(Curve::position(point)), Frame::y(value)));
            canvas.line(run, &format!(r#"class="curve" stroke-width="1.3" {INK}"#));
        }
    }
    let tips = sample.peaks.iter().map(|&peak| {
        let on_curve = sample.curve.as_ref().and_then(|curve| height_on(curve, peak));
        let height = on_curve.unwrap_or_else(|| (f32::from(peak.intensity.get()) / 10.0).powi(2));
        let tip = Tip { peak, at: (frame.x(peak.position.get().into()), Frame::y(height)) };
        if on_curve.is_none() {
            draw_stick(canvas, frame, &tip, height);
        }
        tip
    });
    tips.collect()
}

fn height_on(curve: &Curve, peak: Peak) -> Option<f32> {
    let point = peak.position.get().checked_sub(Curve::START)? / Curve::STEP;
    curve.values().get(usize::from(point)).copied().filter(|height| !height.is_nan())
}

/// A stick, under a faint outline of the band if its width is known.
fn draw_stick(canvas: &mut Canvas, frame: &Frame, tip: &Tip, height: f32) {
    let dashes = if tip.peak.intensity_assumed { r#" stroke-dasharray="4 3""# } else { "" };
    canvas.line([(tip.at.0, BOTTOM), tip.at], &format!(r#"class="stick" stroke-width="1.6" {INK}{dashes}"#));
    if !tip.peak.width_assumed {
        let width = match tip.peak.width {
            Width::Sharp => 12.0,
            Width::Average => 35.0,
            Width::Broad => 200.0,
        };
        let outline = (-18..=18_i8).map(|step| {
            let offset = f32::from(step) / 12.0;
            let position = f32::from(tip.peak.position.get()) + offset * width;
            (frame.x(position), Frame::y(height * (-4.0 * offset * offset).exp2()))
        });
        canvas.line(outline, &format!(r#"stroke-opacity="0.3" {INK}"#));
    }
}
