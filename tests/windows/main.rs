//! Real windows, on whichever display and back end the environment names. The examples must have been built.

mod behaviour;
#[path = "../../examples/common/darkroom.rs"]
mod darkroom;
mod examples;
mod fall_back;
#[cfg(feature = "egui")]
mod gui;
mod scale;
#[path = "../../examples/scene/scene.rs"]
mod scene;
#[path = "../support/mod.rs"]
mod support;

fn main() {
    // A process has only one event loop, so some tests start this program again.
    match std::env::args().nth(1).as_deref() {
        Some(fall_back::CHILD) => fall_back::describe_a_window(),
        Some(scale::CHILD) => scale::follow_a_change(),
        // nextest asks each test program for its list, and these tests are not for it to run.
        _ if std::env::args().any(|argument| argument == "--list") => {}
        _ => {
            examples::draw_the_scene_before_and_after_a_resize();
            behaviour::run();
            if cfg!(unix) && std::env::var_os("DISPLAY").is_some() {
                fall_back::run();
                scale::run();
            }
        }
    }
}
