//! Real windows, on whichever display and back end the environment names. The examples must have been built.

mod behaviour;
#[path = "../../examples/common/darkroom.rs"]
mod darkroom;
mod examples;
#[path = "../../examples/scene/scene.rs"]
mod scene;
#[path = "../support/mod.rs"]
mod support;

fn main() {
    // nextest asks each test program for its list, and these tests are not for it to run.
    if std::env::args().all(|argument| argument != "--list") {
        examples::draw_the_scene_before_and_after_a_resize();
        behaviour::run();
    }
}
