//! Files that describe the program, made from its own definitions.

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::arguments::{Arguments, Artifact};
use crate::settings;

pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "trigls", &mut script);
    script
}

pub fn artifact(artifact: Artifact) -> io::Result<String> {
    match artifact {
        Artifact::Man => man_page(),
        Artifact::Schema => Ok(serde_json::to_string_pretty(&settings::schema())? + "\n"),
    }
}

/// One page, with a section for the options of each command.
fn man_page() -> io::Result<String> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    program.build();
    let (man, mut page) = (Man::new(program.clone()), Vec::new());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned();
    for command in program.get_subcommands().filter(|command| !command.is_hide_set()) {
        let mut options = Vec::new();
        Man::new(command.clone()).render_options_section(&mut options)?;
        let about = command.get_about().unwrap_or_default();
        let heading = format!(".SH \"trigls {}\"\n{about}.", command.get_name());
        page += &String::from_utf8_lossy(&options).replacen(".SH OPTIONS", &heading, 1);
    }
    let examples = program.get_after_help().unwrap_or_default().to_string();
    let examples = examples.replace('\\', r"\e").replace('\'', r"\(aq").replace('-', r"\-");
    Ok(format!("{page}.SH USAGE\n.nf\n{examples}\n.fi\n"))
}
