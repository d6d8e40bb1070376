//! `completions` and `man`, made from the same description as `--help`.

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::outcome::{Error, Outcome, Verdict};
use crate::output;

fn print(bytes: &[u8]) -> Outcome {
    output::print(&String::from_utf8_lossy(bytes)).map(|()| Verdict::Sound)
}

pub fn completions(mut program: Command, shell: Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "docbook-ls", &mut script);
    print(&script)
}

/// One page, with a section for each command.
pub fn man(program: &Command) -> Outcome {
    let write = |page: &mut Vec<u8>| -> std::io::Result<()> {
        let whole = Man::new(program.clone());
        whole.render_title(page)?;
        whole.render_name_section(page)?;
        whole.render_synopsis_section(page)?;
        whole.render_description_section(page)?;
        whole.render_options_section(page)?;
        for command in program.get_subcommands() {
            let name = command.get_name();
            let part = Man::new(
                command.clone().disable_help_flag(true).bin_name(format!("docbook-ls {name}")),
            );
            let mut section = Vec::new();
            part.render_synopsis_section(&mut section)?;
            part.render_description_section(&mut section)?;
            part.render_options_section(&mut section)?;
            let section = String::from_utf8_lossy(&section)
                .replace(".SH SYNOPSIS", &format!(".SH {}", name.to_uppercase()));
            page.extend(
                section.replace(".SH DESCRIPTION", ".PP").replace(".SH OPTIONS", ".PP").bytes(),
            );
        }
        Ok(())
    };
    let mut page = Vec::new();
    write(&mut page).map_err(Error::Output)?;
    print(&page)
}
