//! The report, as one page that needs no other file and runs no script.

use base64::prelude::{BASE64_STANDARD, Engine};

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>Image test failures</title>
<style>
:root { color-scheme: light dark; font: 15px/1.4 system-ui, sans-serif }
body { margin: 2rem auto; padding: 0 1rem; max-width: 90rem }
section { border-top: 1px solid #8886; margin-top: 1.5rem; overflow-wrap: anywhere }
h2 { font: 600 1.1rem ui-monospace, monospace; margin-bottom: .4rem }
p { margin: .2rem 0 }
.note, figcaption { opacity: .7 }
.pictures { display: grid; grid-template-columns: repeat(3, 1fr); gap: 1rem; margin-top: .6rem }
figure { margin: 0; min-width: 0 }
img { width: 100%; max-height: 80vh; object-fit: contain; image-rendering: pixelated; outline: 1px solid #8886;
      background: repeating-conic-gradient(#bbb 0 25%, #eee 0 50%) 0 0 / 16px 16px }
</style>
"#;

pub(super) fn page(sections: &[String]) -> String {
    let title = match sections.len() {
        0 => "No image differs from its reference".to_owned(),
        1 => "1 image differs from its reference".to_owned(),
        count => format!("{count} images differ from their references"),
    };
    let legend = "In a difference, red is past the tolerance and yellow is within it. A chequerboard shows through transparency.";
    format!("{HEAD}<h1>{title}</h1>\n<p class=\"note\">{legend}</p>\n{}</html>\n", sections.concat())
}

/// The pictures are PNG files of the reference, the image and the difference.
pub(super) fn section(name: &str, summary: &str, notes: &[&str], pictures: &[Option<Vec<u8>>; 3]) -> String {
    let figure = |(caption, png): (&str, &Option<Vec<u8>>)| {
        let image = png.as_ref().map(|png| {
            format!("<img alt=\"{caption}\" src=\"data:image/png;base64,{}\">", BASE64_STANDARD.encode(png))
        });
        format!("<figure><figcaption>{caption}</figcaption>{}</figure>\n", image.as_deref().unwrap_or("none"))
    };
    let figures: String = ["Reference", "Actual", "Difference"].into_iter().zip(pictures).map(figure).collect();
    let notes: Vec<_> = notes.iter().map(|note| format!("<p class=\"note\">{}</p>\n", escape(note))).collect();
    let (name, summary, notes) = (escape(name), escape(summary), notes.concat());
    format!(
        "<section>\n<h2>{name}</h2>\n<p>{summary}</p>\n{notes}<div class=\"pictures\">\n{figures}</div>\n</section>\n"
    )
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
