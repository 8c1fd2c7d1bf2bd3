use gl_safe::*;

use crate::support::*;

#[test]
fn occlusion_queries_count_what_passes() {
    for (kind, expected) in
        [(QueryKind::SamplesPassed, 8), (QueryKind::AnySamplesPassed, 1), (QueryKind::PrimitivesGenerated, 2)]
    {
        check_async(&[kind.feature()], async move |gl| {
            let query = Query::new(gl, kind)?;
            let painter = Painter::new(gl)?;
            let target = Framebuffer::offscreen(gl, 4, 4)?;
            query.set_label("left half")?;
            assert_rule(query.result(), Rule::QueryEmpty);
            target.render(|pass| query.measure(|| painter.band(pass, &painter.plain, [-1.0, 0.0, 0.0], RED)))?;
            let bug = DriverBug {
                name: "softpipe counts no primitive outside a capture",
                releases: if kind == QueryKind::PrimitivesGenerated { &[SOFTPIPE_22_3] } else { &[] },
                is_symptom: |count| *count == 0,
            };
            let count = query.result_async().await?;
            bug.expect(gl, count, expected);
            assert_eq!(query.try_result()?, Some(count), "{kind:?}");
            query.measure(|| {
                assert_rule(query.result(), Rule::QueryActive);
                assert_rule(Query::new(gl, kind)?.measure(|| Ok(())), Rule::QueryActive);
                Ok(())
            })?;
            assert_eq!(query.result_async().await?, 0);
            assert_rule(query.elapsed(), Rule::QueryKind);
            Ok(())
        });
    }
}

#[cfg(not(target_family = "wasm"))]
#[test]
fn a_timer_gives_a_time_even_after_a_panic_inside_it() {
    check(&[Feature::TimerQueries], |gl| {
        let timer = Query::new(gl, QueryKind::TimeElapsed)?;
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 64, 64)?;
        let panicked = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            timer.measure::<()>(|| std::panic::resume_unwind(Box::new(())))
        }));
        assert!(panicked.is_err());
        timer.measure(|| target.render(|pass| painter.fill(pass, &painter.plain, RED)).and(gl.finish()))?;
        assert!(!timer.elapsed()?.is_zero());
        Ok(())
    });
}

#[test]
fn a_conditional_draw_happens_only_if_samples_passed() {
    check(&[Feature::ConditionalRendering, Feature::OcclusionQueries], |gl| {
        let dots = Dots::new(gl)?;
        let kind = QueryKind::AnySamplesPassed;
        let array = dots.array().build()?;
        let seen = Query::new(gl, kind)?;
        let hidden = Query::new(gl, kind)?;
        let drawn = dots.show(|pass| {
            seen.measure(|| pass.draw_with(&array, 0..1)).and(hidden.measure(|| Ok(())))?;
            pass.draw_if(&seen, &array, 2..3).and(pass.draw_if(&hidden, &array, 4..5)).and(pass.draw_with(&array, 6..7))
        });
        assert_eq!(drawn?, "#.#...#.");
        assert_rule(dots.show(|pass| pass.draw_if(&Query::new(gl, kind)?, &array, ..)), Rule::QueryEmpty);
        Ok(())
    });
}

#[test]
fn a_fence_is_signalled_once_it_has_been_waited_for() {
    check(&[Feature::Fences, Feature::BlockingWaits], |gl| {
        Framebuffer::offscreen(gl, 256, 256)?.render(|pass| pass.clear_color([1.0; 4]))?;
        let fence = Fence::new(gl)?;
        fence.wait()?;
        assert!(fence.is_ready()? && fence.wait_timeout(std::time::Duration::MAX)?);
        Ok(())
    });
}
