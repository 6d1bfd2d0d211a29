//! Groups of flags that several commands share, through `#[command(flatten)]`.

pub(crate) mod authored;
pub(crate) mod labelled;
pub(crate) mod plot;
pub(crate) mod rules;
pub(crate) mod sample;

/// The `--format` of a command that prints either for people or for programs.
#[derive(clap::ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Listing {
    #[default]
    #[value(alias = "table")]
    Text,
    Json,
}
