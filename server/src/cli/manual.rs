//! Shell completions and the man page, both made from the definitions of the commands.

use clap_mangen::Man;

use super::failure::{CommandResult, Failure};
use super::output;

pub fn completions(mut command: clap::Command, shell: clap_complete::Shell) -> CommandResult {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "gramlens", &mut script);
    output::print_bytes(&script)
}

pub fn man_page(command: clap::Command) -> CommandResult {
    let page =
        render_man_page(command).map_err(|error| Failure::Usage(format!("cannot make the man page: {error}")))?;
    output::print_bytes(&page)
}

/// One page, with a section for each command.
fn render_man_page(command: clap::Command) -> std::io::Result<Vec<u8>> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let man = Man::new(command.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    page.extend(format!(".SH EXAMPLES\n.nf\n{}\n.fi\n", examples.trim_start_matches("Examples:\n")).bytes());
    for subcommand in command.get_subcommands() {
        let (man, mut sections) = (Man::new(subcommand.clone()), Vec::new());
        man.render_description_section(&mut sections)?;
        man.render_synopsis_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        page.extend(format!(".SH \"GRAMLENS {}\"\n", subcommand.get_name().to_uppercase()).bytes());
        page.extend(String::from_utf8_lossy(&sections).replace(".SH ", ".SS ").bytes());
    }
    Ok(page)
}
