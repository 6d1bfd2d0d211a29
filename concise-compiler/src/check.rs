//! Warnings about rules that compile but probably do not say what was meant.

use crate::{
    link::{Context, Linked},
    nest::Outline,
};

pub(crate) fn check(_linked: &Linked, _outline: &Outline, _context: &mut Context<'_>) {}
