//! Random programs of valid and invalid calls over two contexts, against a model of what they should do.

mod calls;
mod stage;
mod world;

use gl_safe::Feature;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use self::calls::calls;
use self::stage::Stage;
use self::world::World;
use crate::support::{DriverBug, NOTHING, ZINK_22_3, pixels, seeded};

const COLUMNS: usize = 8;
/// Of each kind of object. The even ones start in the first context, and the odd ones in the second.
const OBJECTS: usize = 4;

#[test]
fn random_programs_do_what_the_model_says_with_and_without_the_state_cache() {
    let stage = Stage::new().unwrap();
    let outcome = TestRunner::new(seeded(32)).run(&calls(), |calls| {
        for forgets_state in [false, true] {
            let mut world = World::new(&stage, forgets_state).unwrap();
            world.run(&calls, None);
            world.compare().unwrap();
        }
        prop_assert!(stage.contexts.iter().all(|gl| gl.take_faults().is_empty()));
        Ok(())
    });
    outcome.unwrap();
    println!("{} calls, of which {} were valid draws", stage.calls.get(), stage.draws.get());
    assert!(stage.draws.get() > 50, "too few draws were valid to show anything");
    assert!(stage.stream_draws.get() > 10, "too few draws read a stream");
    assert!(stage.listed_draws.get() > 20, "too few draws were replayed");
    assert_eq!(stage.dispatches.get() > 20, stage.contexts[0].supports(Feature::Compute));
}

#[test]
fn a_clear_of_an_area_follows_a_textured_draw_and_a_change_of_context() {
    use calls::Call::*;
    let stage = Stage::new().unwrap();
    let mut world = World::new(&stage, true).unwrap();
    world.clears_areas = true;
    world.run(
        &[Pass(0, vec![SetPipeline(0), SetTexture(0), Draw(0, None, 0), SetClearArea(Some([0, 1])), Clear(1)])],
        None,
    );
    let bug = DriverBug {
        name: "zink can lose a clear of an area",
        releases: &[ZINK_22_3],
        is_symptom: |pixel| *pixel == NOTHING,
    };
    bug.expect(&stage.contexts[0], pixels(world.target(0)).unwrap()[0], [1, 1, 0, 0]);
}
