//! Warnings about rules that compile but probably do not say what was meant. The base of an overlay gets none.

mod facts;
mod implication;
mod reach;
mod usage;

use crate::{
    link::{Context, Linked},
    nest::Outline,
};

pub(crate) fn check(linked: &Linked, outline: &Outline, context: &mut Context<'_>) {
    usage::check_groups(linked, outline, context);
    usage::check_bands(linked, outline, context);
    reach::check(linked, outline, context);
}
