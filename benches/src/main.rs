//! Each contender does the same work in the same run. `cargo xtask bench` starts this.

mod builds;
mod contenders;
mod draws;
mod driver;
mod egui;
mod frames;
mod images;
mod lists;
mod loading;
mod measure;
mod raw;
mod scene;
mod transfers;

use anyhow::{Result, ensure};

type Group = fn() -> Result<()>;

const GROUPS: [(&str, Group); 9] = [
    ("draws", draws::compare),
    ("frames", frames::compare),
    ("lists", lists::compare),
    ("egui", egui::compare),
    ("loading", loading::compare),
    ("transfers", transfers::compare),
    ("ranges", draws::compare_ranges),
    ("images", images::compare),
    ("builds", builds::compare),
];

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--draw", contender, work, frames] => draws::child(contender, work, frames.parse()?),
        ["--step", contender, step, frames] => frames::child(contender, step, frames.parse()?),
        ["--list", contender, preset, draws, frames] => {
            lists::child(contender, preset, draws.parse()?, frames.parse()?)
        }
        ["--egui", painter, screen, frames] => egui::child(painter, screen, frames.parse()?),
        ["--range", len, draws] => draws::range_child(len.parse()?, draws.parse()?),
        ["--load", what] => loading::child(what),
        chosen => {
            ensure!(
                chosen.iter().all(|name| GROUPS.iter().any(|group| group.0 == *name)),
                "the groups are {:?}",
                GROUPS.map(|it| it.0)
            );
            measure::print_heading();
            GROUPS
                .iter()
                .filter(|(name, _)| chosen.is_empty() || chosen.contains(name))
                .try_for_each(|(_, group)| group())
        }
    }
}
