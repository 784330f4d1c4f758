// SPDX-License-Identifier: GPL-2.0

//! The command line and its help.

use clap::{value_parser, Arg, ArgAction, Command};
use std::path::PathBuf;
use tvpanel::{
    capture::{self, Signal},
    hosts::Linux,
    import, tree, units,
};

const EXIT_CODES: &str = "\
Exit codes:
  0  all is well, warnings aside
  1  a rule is broken, the tree has an error, or no timing fits
  2  wrong arguments, or a file that cannot be used
  3  the capture shows none of the rules";

pub fn command() -> Command {
    let json = Arg::new("json")
        .long("json")
        .global(true)
        .action(ArgAction::SetTrue);
    let list = Command::new("list").about("List the models that the driver knows");
    let show = Command::new("show")
        .about("Show a model's modes, limits and sequence, and a node to paste")
        .arg(
            Arg::new("MODEL")
                .required(true)
                .help("In any case, with or without the vendor"),
        );
    let hosts = Command::new("hosts")
        .about("List the LVDS transmitters that check knows, and what each needs")
        .arg(Arg::new("HOST").help("A part of a name or of a compatible [default: all]"))
        .arg(
            Arg::new("rst")
                .long("rst")
                .action(ArgAction::SetTrue)
                .help("Print the manual's table"),
        )
        .arg(linux());
    let import = Command::new("import")
        .about("Print a node from another driver's, a modeline, fb.modes, U-Boot or an EDID")
        .arg(file("FILE").help(format!(
            "The description, at most {} MiB, or - for standard input",
            import::MAX_MIB
        )))
        .arg(node());
    let check = Command::new("check")
        .about("Check the panels in a device tree before power is applied")
        .arg(file("BOARD").help(format!(
            "The board's DTB, or a source that dtc compiles alone, at most {} MiB",
            tree::MAX_MIB
        )))
        .arg(overlay())
        .arg(linux());
    let commands = [list, show, hosts, import, fit(), check, trace()];
    Command::new("tvpanel")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .arg(json.help("Print the result as JSON"))
        .subcommands(commands.map(|command| command.after_help(EXIT_CODES)))
        .after_help(EXIT_CODES)
}

fn fit() -> Command {
    Command::new("fit")
        .about("Find a panel-timing for a clock that the board can make")
        .args(panel())
        .arg(
            option(
                "clock",
                "CLOCK",
                "The pixel clock of all links together, as in 74.25MHz\n\
                 [default: one that the host in the tree can make]",
            )
            .value_parser(units::parse_clock),
        )
        .arg(
            option(
                "rate",
                "HZ",
                "The frame rate, as in 59.94 or 60000/1001 [default: the preferred mode's]",
            )
            .value_parser(units::parse_rate),
        )
        .arg(linux())
}

fn trace() -> Command {
    let list = |name, value, help| option(name, value, help).action(ArgAction::Append);
    let output = |name, help| option(name, "FILE", help).value_parser(value_parser!(PathBuf));
    let signals = Signal::ALL.map(Signal::name).join(" ");
    Command::new("trace")
        .about("Judge a kernel trace or a logic analyser's VCD or CSV by the datasheet")
        .args(panel())
        .arg(file("CAPTURE").help(format!(
            "The capture, at most {} MiB, or - for standard input",
            capture::MAX_MIB
        )))
        .arg(
            list("map", "SIGNAL=NAME", "")
                .help(format!(
                    "The capture's name for a signal: a wire or column, gpio:515, regulator:NAME,\n\
                     pwm:0.1 or clk:NAME. Repeat it for each of these that is wired:\n{signals}"
                ))
                .value_parser(assignment),
        )
        .arg(
            list(
                "active-low",
                "SIGNAL",
                "Signals that are inverted on their way to the panel",
            )
            .value_delimiter(',')
            .value_parser(str::parse::<Signal>),
        )
        .arg(
            list(
                "initial",
                "SIGNAL=LEVEL",
                "Whether a signal was high or low before the capture",
            )
            .value_delimiter(',')
            .value_parser(initial),
        )
        .arg(
            option(
                "tolerance",
                "TIME",
                "Forgive a miss or a bounce this small, as in 50us [default: one sample]",
            )
            .value_parser(units::parse_time),
        )
        .arg(output("svg", "Draw the timing diagram"))
        .arg(output("vcd", "Write the mapped signals as VCD"))
}

fn panel() -> [Arg; 3] {
    [
        file("PANEL").help("A model's name, or a board's DTB to take the limits from"),
        node(),
        overlay(),
    ]
}

fn node() -> Arg {
    option("node", "PATH", "Which panel, in a tree with several")
}

fn linux() -> Arg {
    option(
        "linux",
        "VERSION",
        "Take the hosts as this Linux has them, as in 6.18",
    )
    .value_parser(str::parse::<Linux>)
}

fn overlay() -> Arg {
    option(
        "overlay",
        "FILE",
        "An overlay to apply to the tree first; may be repeated",
    )
    .action(ArgAction::Append)
    .value_parser(value_parser!(PathBuf))
}

fn file(name: &'static str) -> Arg {
    Arg::new(name)
        .required(true)
        .value_parser(value_parser!(PathBuf))
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

fn assignment(text: &str) -> Result<(Signal, String), String> {
    let (signal, value) = text.split_once('=').ok_or("an = must follow the signal")?;
    Ok((signal.parse()?, value.into()))
}

fn initial(text: &str) -> Result<(Signal, bool), String> {
    let (signal, level) = assignment(text)?;
    match level.to_lowercase().as_str() {
        "high" | "1" => Ok((signal, true)),
        "low" | "0" => Ok((signal, false)),
        _ => Err("the level is high or low".into()),
    }
}
