//! `sinew view` in a command that was built without a window.

use std::ffi::OsString;

use crate::failure::{Failure, Result};

#[derive(clap::Args)]
pub struct Options {
    #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

pub fn view(_: Options) -> Result<String> {
    Err(Failure::System("this sinew was built without the viewer; build it with `--features view`".into()))
}
