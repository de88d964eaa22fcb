//! `gramlens table`.

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> super::Outcome {
    Err(super::Failure::Refused("not built yet".into()))
}
