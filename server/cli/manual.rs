//! `completions` and `man`, made from the same description as `--help`.

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::arguments::Arguments;
use crate::{Outcome, Verdict, output};

fn print(bytes: &[u8]) -> Outcome {
    output::print(&String::from_utf8_lossy(bytes)).map(|()| Verdict::Sound)
}

pub fn completions(shell: Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "docbook-ls", &mut script);
    print(&script)
}

/// One page, with a section for each command.
pub fn man() -> Outcome {
    let write = |page: &mut Vec<u8>| -> std::io::Result<()> {
        let whole = Man::new(Arguments::command());
        whole.render_title(page)?;
        whole.render_name_section(page)?;
        whole.render_synopsis_section(page)?;
        whole.render_description_section(page)?;
        whole.render_options_section(page)?;
        for command in Arguments::command().get_subcommands() {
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
    write(&mut page).map_err(|error| error.to_string())?;
    print(&page)
}
