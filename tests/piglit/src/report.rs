//! Choosing the tests, running both runners on them, and counting.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Result, ensure};

use crate::batch::{Runner, Verdict};
use crate::scope::needs_old_gl;
use crate::script::{Flavor, Script};

const BATCH: usize = 50;
/// The sample has one in this many of the generated tests.
const SAMPLE_STEP: u32 = 16;
const GOAL_PERCENT: usize = 98;

#[derive(Default)]
struct Tally {
    old: usize,
    not_passed_by_piglit: usize,
    passed: usize,
    /// By cause, each test with its details.
    misses: BTreeMap<String, Vec<String>>,
}

pub fn compare(root: &Path, is_sample: bool, filters: &[String]) -> Result<()> {
    let mut files = Vec::new();
    for folder in ["tests", "generated_tests"] {
        find_tests(&root.join(folder), &mut files)?;
    }
    files.sort();
    files.retain(|file| {
        let name = name_in(root, file);
        let is_sampled = name.starts_with("tests") || crc32fast::hash(name.as_bytes()).is_multiple_of(SAMPLE_STEP);
        (is_sampled || !is_sample) && (filters.is_empty() || filters.iter().any(|filter| name.contains(filter)))
    });
    let batches = Mutex::new(files.chunks(BATCH));
    let tally = Mutex::new(Tally::default());
    let work = || loop {
        let Some(batch) = batches.lock().unwrap().next() else { return anyhow::Ok(()) };
        run_batch(root, batch, &tally)?;
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..std::thread::available_parallelism()?.get()).map(|_| scope.spawn(work)).collect();
        threads.into_iter().try_for_each(|thread| thread.join().unwrap())
    })?;
    tally.into_inner().unwrap().print(files.len())
}

fn find_tests(folder: &Path, found: &mut Vec<PathBuf>) -> Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if path.is_dir() && !name.contains("crash") && !name.contains("fuzz") {
            find_tests(&path, found)?;
        } else if name.ends_with(".shader_test") {
            found.push(path);
        }
    }
    Ok(())
}

fn name_in(root: &Path, file: &Path) -> String {
    file.strip_prefix(root).unwrap_or(file).display().to_string()
}

fn run_batch(root: &Path, files: &[PathBuf], tally: &Mutex<Tally>) -> Result<()> {
    let mut by_flavor: BTreeMap<Flavor, Vec<PathBuf>> = BTreeMap::new();
    for file in files {
        let script = Script::read(file)?;
        if needs_old_gl(&script) {
            tally.lock().unwrap().old += 1;
        } else {
            by_flavor.entry(script.flavor()).or_default().push(file.clone());
        }
    }
    for (flavor, files) in by_flavor {
        let piglit = Runner::Piglit(root, flavor);
        // piglit's runner carries some state from one test to the next, so what matters is confirmed alone.
        let passes_alone = |file: &PathBuf| anyhow::Ok(piglit.run(std::slice::from_ref(file))? == [Verdict::Pass]);
        let mut counted = Vec::new();
        for (file, verdict) in files.iter().zip(piglit.run(&files)?) {
            if verdict == Verdict::Pass || (verdict != Verdict::Skip && passes_alone(file)?) {
                counted.push(file.clone());
            } else {
                tally.lock().unwrap().not_passed_by_piglit += 1;
            }
        }
        for (file, verdict) in counted.iter().zip(Runner::Ours.run(&counted)?) {
            match verdict {
                Verdict::Fail(why) if passes_alone(file)? => tally.lock().unwrap().miss(&name_in(root, file), &why),
                Verdict::Fail(_) => tally.lock().unwrap().not_passed_by_piglit += 1,
                Verdict::Skip => tally.lock().unwrap().miss(&name_in(root, file), "skipped"),
                Verdict::Pass => tally.lock().unwrap().passed += 1,
            }
        }
    }
    Ok(())
}

impl Tally {
    fn miss(&mut self, name: &str, why: &str) {
        let (cause, details) = why.split_once('\t').unwrap_or((why, ""));
        self.misses.entry(cause.to_owned()).or_default().push(format!("{name}: {details}"));
    }

    fn print(mut self, found: usize) -> Result<()> {
        for (cause, tests) in &mut self.misses {
            tests.sort();
            println!("{} missed because {cause}:", tests.len());
            tests.iter().for_each(|test| println!("  {test}"));
        }
        let counted = self.passed + self.misses.values().map(Vec::len).sum::<usize>();
        println!(
            "Of {found} tests, {} need old GL, and piglit's runner skips or fails {} others.",
            self.old, self.not_passed_by_piglit
        );
        println!("piglit: {} of {counted}", self.passed);
        ensure!(counted > 0 && self.passed * 100 >= counted * GOAL_PERCENT, "fewer than {GOAL_PERCENT}% passed");
        Ok(())
    }
}
