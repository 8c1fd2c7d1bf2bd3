//! The scenes. Each has a subject, which a fault can move or recolour, and a small detail, which one can leave out.

use egui::FontId;
use fastrand::Rng;
use gl_safe::Filter::{Linear, Nearest};
use gl_safe::Topology::{LineStrip, Lines, Points, Triangles};
use gl_safe::{Blend, Error, Framebuffer};
use glam::{Vec4, vec2, vec4};

use crate::item::{Corner, Item};
use crate::shapes::*;
use crate::text::{PROSE, text};
use crate::{galaxy, landscape, scene};

const NIGHT: Vec4 = vec4(0.03, 0.04, 0.08, 1.0);
const SLATE: Vec4 = vec4(0.2, 0.24, 0.3, 1.0);
const PAPER: Vec4 = vec4(0.92, 0.92, 0.9, 1.0);
const CHALK: Vec4 = vec4(0.85, 0.88, 0.8, 1.0);
const INK: Vec4 = vec4(0.05, 0.3, 0.2, 1.0);
const RED: Vec4 = vec4(0.9, 0.1, 0.1, 1.0);

const SPHERE: &str =
    "length(place - 0.5) > 0.5 ? vec4(0) : vec4(shade.rgb * lit(place) + pow(lit(place), 60.0) * 0.5, 1)";
const GLOW: &str = "vec4(shade.rgb * exp(-18.0 * dot(place - 0.5, place - 0.5)) * 0.35, 0)";
const SOFT: &str = "vec4(shade.rgb, shade.a * smoothstep(0.5, 0.1, length(place - 0.5)))";
const RINGS: &str = "vec4(shade.rgb, smoothstep(2.0 * fwidth(place.x), 0.0, abs(length(place - 0.5) - 0.4) - 0.02))";
const PLASMA: &str = "vec4(0.5 + 0.4 * cos(vec3(0, 2, 4) + 9.0 * place.x + 3.0 * sin(7.0 * place.y)), 1)";
const SKY: &str = "vec4(mix(vec3(0.3, 0.45, 0.7), vec3(0.7, 0.6, 0.5), place.y), 1)";
const CUT_OUT: &str = "vec4(texture(image, place).rgb, step(0.55, texture(image, place).g))";

#[derive(Clone, Copy)]
pub enum Backdrop {
    Plain(Vec4),
    /// A colour, on a target with four samples where the driver has them.
    Multisampled(Vec4),
    Example(fn(&Framebuffer) -> Result<(), Error>),
}

pub struct Scene {
    pub name: &'static str,
    pub backdrop: Backdrop,
    pub subject: Item,
    pub detail: Item,
}

pub fn all(seed: u64) -> Vec<Scene> {
    let rng = &mut Rng::with_seed(seed);
    let subjects = [shapes(rng), lines(rng), texts(rng), textures(rng), shading(rng), examples(rng)].concat();
    let scene = |(index, (name, backdrop, subject))| Scene { name, backdrop, subject, detail: detail(rng, index) };
    subjects.into_iter().enumerate().map(scene).collect()
}

type Subjects = Vec<(&'static str, Backdrop, Item)>;

/// It lies anywhere, and so can be over a busy part of the subject.
fn detail(rng: &mut Rng, index: usize) -> Item {
    let centre = place(rng, 16.0);
    match index % 5 {
        0 => disc(centre, 4.0, RED),
        1 => Item::new(Triangles, square(centre.round(), 1.0, 0.0, RED)),
        2 => Item::new(Lines, [centre, centre + vec2(9.0, 4.0)].map(|end| Corner::new(end, RED))),
        3 => text("e", FontId::proportional(13.0), centre.round(), 0.0, RED),
        _ => disc(centre, 2.0, RED),
    }
}

fn shapes(rng: &mut Rng) -> Subjects {
    use Backdrop::{Multisampled, Plain};
    vec![
        ("disc", Plain(SLATE), disc(place(rng, 70.0), 50.0, color(rng, 1.0))),
        ("boxes", Plain(PAPER), boxes(rng, 0.0)),
        ("boxes on centres", Plain(SLATE), boxes(rng, 0.5)),
        ("turned squares", Plain(NIGHT), squares(rng, 30, 14.0, 1.0)),
        ("smooth squares", Multisampled(PAPER), squares(rng, 30, 14.0, 1.0)),
        ("gradients", Plain(NIGHT), scattered(rng, Triangles, 30)),
        ("slivers", Plain(NIGHT), slivers(rng)),
        ("stars", Plain(NIGHT), scattered(rng, Points, 600)),
    ]
}

fn lines(rng: &mut Rng) -> Subjects {
    use Backdrop::{Multisampled, Plain};
    vec![
        ("grid", Plain(PAPER), grid(rng, 0.5, INK)),
        ("grid between pixels", Plain(NIGHT), grid(rng, 0.0, CHALK)),
        ("plot", Plain(PAPER), plot(rng, INK)),
        ("scribble", Plain(NIGHT), scattered(rng, LineStrip, 30)),
        ("wire globe", Plain(NIGHT), globe(rng, CHALK)),
        ("smooth wire globe", Multisampled(SLATE), globe(rng, CHALK)),
    ]
}

fn texts(rng: &mut Rng) -> Subjects {
    use Backdrop::Plain;
    let origin = vec2(20.0 + rng.f32() * 10.0, 10.0 + rng.f32() * 10.0);
    vec![
        ("dark text", Plain(PAPER), text(PROSE, FontId::proportional(14.0), origin.round(), 0.0, INK)),
        ("light text", Plain(NIGHT), text(PROSE, FontId::monospace(12.0), origin.round(), 0.0, CHALK)),
        ("small text", Plain(SLATE), text(PROSE, FontId::proportional(9.0), origin, 0.0, CHALK)),
        ("turned text", Plain(SLATE), text(PROSE, FontId::proportional(13.0), origin, 0.2, CHALK)),
        ("heading", Plain(PAPER), text("Quiz 42", FontId::proportional(48.0), origin, 0.0, INK)),
    ]
}

fn textures(rng: &mut Rng) -> Subjects {
    use Backdrop::Plain;
    vec![
        ("pixel art", Plain(SLATE), panel(rng, 0.0).textured(noise(rng, 16), Nearest, None)),
        ("turned pixel art", Plain(SLATE), panel(rng, 0.4).textured(noise(rng, 32), Nearest, None)),
        ("magnified", Plain(SLATE), panel(rng, 0.2).textured(noise(rng, 8), Linear, None)),
        ("minified", Plain(SLATE), panel(rng, 0.3).textured(noise(rng, 256), Linear, Some(Linear))),
        ("photograph", Plain(NIGHT), panel(rng, 0.1).textured(marble(rng), Linear, Some(Linear))),
        ("chequered floor", Plain(SLATE), floor(rng).textured(chequer(), Linear, Some(Linear))),
        ("marble floor", Plain(SLATE), floor(rng).textured(marble(rng), Linear, Some(Nearest))),
        ("aliased floor", Plain(SLATE), floor(rng).textured(chequer(), Nearest, None)),
        (
            "cut-out",
            Plain(NIGHT),
            panel(rng, 0.5).textured(noise(rng, 16), Linear, None).paint(CUT_OUT).blend(Blend::ALPHA),
        ),
    ]
}

fn shading(rng: &mut Rng) -> Subjects {
    use Backdrop::Plain;
    vec![
        ("sky", Plain(NIGHT), panel(rng, 0.0).paint(SKY)),
        ("plasma", Plain(SLATE), panel(rng, 0.7).paint(PLASMA)),
        ("lit spheres", Plain(SLATE), squares(rng, 9, 24.0, 1.0).paint(SPHERE).blend(Blend::ALPHA)),
        ("rings", Plain(PAPER), squares(rng, 12, 20.0, 1.0).paint(RINGS).blend(Blend::ALPHA)),
        ("glass", Plain(PAPER), squares(rng, 40, 22.0, 0.3).blend(Blend::ALPHA)),
        ("smoke", Plain(SLATE), squares(rng, 150, 24.0, 0.2).paint(SOFT).blend(Blend::ALPHA)),
        ("sparks", Plain(NIGHT), squares(rng, 300, 12.0, 1.0).paint(GLOW).blend(Blend::ADD)),
    ]
}

/// Their subject is a label over the picture.
fn examples(rng: &mut Rng) -> Subjects {
    use Backdrop::Example;
    let mut label = || text("Level 12", FontId::proportional(16.0), place(rng, 70.0).round(), 0.0, CHALK);
    vec![
        ("scene", Example(|target| scene::Scene::new(target.context())?.draw(target, 0.0)), label()),
        ("particles", Example(|target| galaxy::draw(target, 20_000).map(drop)), label()),
        ("terrain", Example(|target| landscape::draw(target, 256).map(drop)), label()),
    ]
}
