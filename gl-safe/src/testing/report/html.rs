//! The report, as one page that needs no other file. Without its script it still shows the pictures side by side.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::ReportedFailure;
use super::folder::headline;
use crate::error::Error;
use crate::image::Image;
use crate::testing::picture::{Exhibit, Exhibits};

const HEAD: &str = include_str!("head.html");
const STYLE: &str = include_str!("style.css");
const SCRIPT: &str = concat!(include_str!("pixels.js"), include_str!("viewer.js"));

pub(super) fn page(sections: &[String]) -> String {
    let head = HEAD.replace("STYLE", STYLE).replace("HEADLINE", &headline(sections.len()));
    format!("{head}{}<script type=\"module\">\n{SCRIPT}</script>\n</html>\n", sections.concat())
}

pub(super) fn section(failure: &ReportedFailure, exhibits: &Exhibits) -> Result<String, Error> {
    let mut html = format!("<section>\n<h2>{}</h2>\n<p>{}</p>\n", escape(failure.name()), escape(failure.summary()));
    let acceptance = failure.format.as_ref().map(|_| format!("gl-images accept {}", failure.id())).unwrap_or_default();
    for note in [failure.renderer(), &failure.setup, &failure.short_reference(), &acceptance] {
        if !note.is_empty() {
            html += &format!("<p class=\"note\">{}</p>\n", escape(note));
        }
    }
    let figure = |caption, exhibit: Option<&Exhibit>| {
        figure(caption, exhibit.map(|exhibit| &exhibit.shown), exhibit.and_then(|exhibit| exhibit.floats.as_ref()))
    };
    html += "<div class=\"pictures\">\n";
    html += &figure("Reference", exhibits.reference.as_ref())?;
    html += &figure("Actual", Some(&exhibits.actual))?;
    html += &self::figure("Difference", exhibits.difference.as_ref(), None)?;
    Ok(html + "</div>\n</section>\n")
}

fn figure(caption: &str, shown: Option<&Image>, floats: Option<&Image>) -> Result<String, Error> {
    let encode = |image: Option<&Image>| {
        let png = image.map(Image::to_png).transpose()?;
        Ok::<_, Error>(png.map(|png| BASE64_STANDARD.encode(png)))
    };
    let floats = encode(floats)?.map(|png| format!(" data-floats=\"{png}\"")).unwrap_or_default();
    let image = match encode(shown)? {
        Some(png) => format!("<img alt=\"{caption}\" src=\"data:image/png;base64,{png}\"{floats}>"),
        None => "none".to_owned(),
    };
    Ok(format!("<figure><figcaption>{caption}</figcaption><div class=\"frame\">{image}</div></figure>\n"))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
