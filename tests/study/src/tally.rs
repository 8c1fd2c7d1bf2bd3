//! Counting each judge's mistakes.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use gl_safe::Image;

use crate::fault::Fault;
use crate::judges::{JUDGES, Judge};
use crate::render;

const MOST_FALSE_ALARMS: f64 = 0.02;

/// One picture, against the first driver's faultless one.
struct Case {
    name: String,
    fault: Fault,
    is_identical: bool,
    /// One for each judge.
    scores: Vec<f64>,
}

pub fn run(folders: &[PathBuf]) -> Result<()> {
    let cases = score_all(&folders[0], &folders[1..])?;
    let honest = cases.iter().filter(|case| case.fault == Fault::None);
    println!(
        "Of {} faultless pictures, {} equal their references.\n",
        honest.clone().count(),
        honest.filter(|case| case.is_identical).count()
    );

    let faults: Vec<_> = Fault::ALL[1..].iter().map(|fault| format!("{fault:?}")).collect();
    println!(
        "| Comparison | False alarms | Missed | {} |\n|---|{}",
        faults.join(" | "),
        "--:|".repeat(faults.len() + 2)
    );
    for (index, judge) in JUDGES.iter().enumerate() {
        print_row(judge, index, &cases);
    }

    let wrong: Vec<_> = cases.iter().filter(|case| is_mistake(case, 0, 0.0) && counts(case)).collect();
    for case in &wrong {
        println!("\n{} is wrong about {}, with the fault {:?}.", JUDGES[0].name, case.name, case.fault);
    }
    ensure!(wrong.iter().all(|case| case.fault == Fault::None), "a regression was missed");
    let faultless = cases.len() / Fault::ALL.len();
    ensure!((wrong.len() as f64) < MOST_FALSE_ALARMS * faultless as f64, "there are too many false alarms");
    Ok(())
}

fn score_all(of_references: &Path, others: &[PathBuf]) -> Result<Vec<Case>> {
    let mut scenes = fs::read_dir(of_references)?.map(|entry| Ok(entry?.file_name())).collect::<Result<Vec<_>>>()?;
    scenes.sort();
    ensure!(scenes.len() >= 30, "{} has only {} scenes", of_references.display(), scenes.len());
    let mut cases = Vec::new();
    for scene in scenes.iter().map(|scene| scene.to_string_lossy()) {
        let reference = Image::load_png(render::path(of_references, &scene, Fault::None))?;
        // Many drivers give the same picture, and the rivals are slow.
        let mut known: HashMap<Image, Vec<f64>> = HashMap::new();
        for (folder, fault) in others.iter().flat_map(|folder| Fault::ALL.map(|fault| (folder, fault))) {
            let image = Image::load_png(render::path(folder, &scene, fault))?;
            let scores = match known.get(&image) {
                Some(scores) => scores.clone(),
                None => JUDGES.iter().map(|judge| (judge.score)(&image, &reference)).collect::<Result<_>>()?,
            };
            let name = format!("{scene:?} on {}", folder.file_name().unwrap_or_default().display());
            cases.push(Case { name, fault, is_identical: image == reference, scores: scores.clone() });
            known.insert(image, scores);
        }
    }
    Ok(cases)
}

fn counts(case: &Case) -> bool {
    case.fault == Fault::None || case.fault.must_be_found()
}

fn is_mistake(case: &Case, judge: usize, limit: f64) -> bool {
    let has_failed = case.scores[judge] > limit;
    has_failed == (case.fault == Fault::None)
}

/// The judge's mistakes among the cases of some faults, and the number of those cases.
fn mistakes(cases: &[Case], judge: usize, limit: f64, is_chosen: impl Fn(Fault) -> bool) -> (usize, usize) {
    let chosen = || cases.iter().filter(|case| is_chosen(case.fault));
    (chosen().filter(|case| is_mistake(case, judge, limit)).count(), chosen().count())
}

/// The limit at which the share of false alarms and the share of missed regressions add up to the least.
fn best_limit(cases: &[Case], judge: usize) -> f64 {
    let share = |(wrong, all): (usize, usize)| wrong as f64 / all as f64;
    let cost = |limit: f64| {
        let false_alarms = mistakes(cases, judge, limit, |fault| fault == Fault::None);
        share(false_alarms) + share(mistakes(cases, judge, limit, Fault::must_be_found))
    };
    let limits = cases.iter().filter(|case| case.fault == Fault::None).map(|case| case.scores[judge]);
    limits.min_by(|a, b| cost(*a).total_cmp(&cost(*b))).unwrap_or_default()
}

fn print_row(judge: &Judge, index: usize, cases: &[Case]) {
    let limit = judge.limit.unwrap_or_else(|| best_limit(cases, index));
    let total = |(wrong, all): (usize, usize)| format!("{wrong} of {all} ({:.1}%)", 100.0 * wrong as f64 / all as f64);
    let false_alarms = total(mistakes(cases, index, limit, |fault| fault == Fault::None));
    let missed = total(mistakes(cases, index, limit, Fault::must_be_found));
    let of_each =
        Fault::ALL[1..].iter().map(|each| mistakes(cases, index, limit, |fault| fault == *each).0.to_string());
    let chosen = if judge.limit.is_none() { format!(" ({limit:.4})") } else { String::new() };
    println!("| {}{chosen} | {false_alarms} | {missed} | {} |", judge.name, of_each.collect::<Vec<_>>().join(" | "));
}
