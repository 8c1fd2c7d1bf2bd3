//! The report's tools, in headless Chromium. `GL_WEB_BROWSER` names another program than `chromium`.

use std::process::Command;
use std::{env, fs};

use gl_safe::Image;
use gl_safe::testing::FloatImage;

use crate::folder::Folder;

const HOSTILE_NAME: &str =
    "</script><script>document.title = 'ran'</script><img src=x onerror=\"document.title = 'ran'\">";

/// It uses the page as a user would, and posts what it sees to the console.
const USER: &str = include_str!("use_the_report.js");

#[test]
fn the_report_wipes_blinks_zooms_filters_and_shows_exact_values() {
    // A canvas would give black for a colour with so little alpha.
    let ramp = |blue| Image::from_fn(200, 100, |x, y| [x as u8, (x * y) as u8, blue, 1]).unwrap();
    let folder = Folder::new().with("ramp.png", &ramp(7));
    folder.comparison().name("a ramp").check(&ramp(9), folder.path("ramp.png")).unwrap_err();
    let depths = |last| FloatImage::depth(2, 1, vec![0.5, last]).unwrap();
    depths(0.1).save_exr(folder.path("depth.exr")).unwrap();
    folder.comparison().name("b depth").check_floats(&depths(f32::INFINITY), folder.path("depth.exr")).unwrap_err();
    folder.comparison().name(format!("c {HOSTILE_NAME}")).check(&ramp(9), folder.path("none.png")).unwrap_err();

    // The page is alone in its folder, so it can need no other file.
    let alone = Folder::new();
    let page = format!("{}<script type=\"module\">{USER}</script>", folder.text("report/report.html"));
    fs::write(alone.path("page.html"), page).unwrap();
    let expected = [
        "title: Image test failures",
        &format!("name: c {HOSTILE_NAME}"),
        "values: (30, 3)   reference 30 90 7 1   actual 30 90 9 1",
        "floats: (1, 0)   reference 0.1   actual Infinity",
        "zoom: 3200 3200 3200",
        "scrolled together: 900 900 900",
        "wipe: inset(0px 0px 0px 25%)",
        "blink: 1 0 1",
        "filter: b depth, 1 of 3",
    ];
    assert_eq!(console_of(&alone), expected);
}

/// The lines that the page logs, up to the one that says that it is done.
fn console_of(folder: &Folder) -> Vec<String> {
    use std::io::{BufRead, BufReader};

    let mut command = Command::new("timeout");
    command.arg("120").arg(env::var_os("GL_WEB_BROWSER").unwrap_or_else(|| "chromium".into()));
    // Root cannot have the sandbox, and the page is our own. No name is looked up.
    command.args(["--headless", "--no-sandbox", "--disable-gpu", "--enable-logging=stderr", "--window-size=1200,900"]);
    command.args(["--no-first-run", "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]);
    command.arg(format!("--user-data-dir={}", folder.path("profile").display())).arg(folder.path("page.html"));
    let mut browser = command.stderr(std::process::Stdio::piped()).spawn().unwrap();

    let log = BufReader::new(browser.stderr.take().unwrap()).lines().map_while(Result::ok);
    let message =
        |line: String| Some(line.split_once(":CONSOLE")?.1.split_once('"')?.1.rsplit_once("\", source:")?.0.to_owned());
    let lines = log.filter_map(message).take_while(|line| line != "done").collect();
    // `timeout` passes the signal on to the browser.
    Command::new("kill").arg(browser.id().to_string()).status().unwrap();
    browser.wait().unwrap();
    lines
}
