//! Scores, tunes and learns CONCISE rules against labelled infrared spectra.
