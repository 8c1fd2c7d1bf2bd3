//! How a fragment is combined with its target.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::MinMaxBlending, min_max_blending),
    Check::new(Feature::PerTargetBlending, per_target_blending),
    Check::new(Feature::DualSourceBlending, dual_source_blending),
    Check::new(Feature::AdvancedBlending, advanced_blending),
    Check::new(Feature::CoherentBlending, coherent_blending),
    Check::new(Feature::LogicOps, logic_ops),
    Check::new(Feature::FloatBlending, float_blending),
];

fn min_max_blending(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let maximum = Blend::new(BlendFactor::One, BlendEquation::Max, BlendFactor::One);
    let pipeline = painter.pipeline().blend(maximum.with_alpha(BlendFactor::One, BlendEquation::Min, BlendFactor::One));
    let drawn = row(gl, 1, |pass| {
        painter.paint(pass, Band::WHOLE, [200, 100, 0, 51])?;
        painter.paint_with(pass, &pipeline, Band::WHOLE, [100, 50, 200, 255])
    })?;
    near("the greater colour and the lesser alpha", drawn, &[[200, 100, 200, 51]])
}

fn per_target_blending(gl: &Context) -> Verdict {
    let fragment = "layout(location = 1) out vec4 second; void main() { color = vec4(0.2); second = vec4(0.2); }";
    let program = modern(gl, &[], COVER, fragment)?;
    let mask = ColorMask::RED | ColorMask::ALPHA;
    let pipeline = Pipeline::builder(&program).color_target(1, Some(Blend::ADD), mask).build()?;
    let target = two_targets(gl, [100; 4])?;
    cover(&target, &pipeline, |_| Ok(()))?;
    near("a blend and a mask on the second target", both_pixels(&target)?, &[[51; 4], [151, 100, 100, 151]])
}

fn dual_source_blending(gl: &Context) -> Verdict {
    let fragment = "layout(location = 0, index = 0) out vec4 ink; layout(location = 0, index = 1) out vec4 coverage;
        void main() { ink = vec4(1, 1, 0, 1); coverage = vec4(0.6, 0.2, 0.2, 1); }";
    let texts = [(Stage::Vertex, COVER), (Stage::Fragment, fragment)];
    let program = stages(gl, &["GL_EXT_blend_func_extended"], &texts).build()?;
    let blend = Blend::new(BlendFactor::SecondColor, BlendEquation::Add, BlendFactor::OneMinusSecondColor);
    let pipeline = Pipeline::builder(&program).blend(blend).build()?;
    let target = target_of(gl, &strip(gl, &[BLUE])?)?;
    cover(&target, &pipeline, |_| Ok(()))?;
    near("a weight for each channel", pixels(&target)?, &[[153, 51, 204, 255]])
}

/// Screens some layers of (0.4, 0, 1) over (0.2, 0.2, 0) in one draw. A screen is `s + d - s * d`.
fn screened(gl: &Context, layers: usize) -> Result<Vec<Color>, Error> {
    let fragment = "layout(blend_support_screen) out; out vec4 color; void main() { color = vec4(0.4, 0, 1, 1); }";
    let texts = [(Stage::Vertex, COVER), (Stage::Fragment, fragment)];
    let program = stages(gl, &["GL_KHR_blend_equation_advanced"], &texts).build()?;
    let pipeline = Pipeline::builder(&program).advanced_blend(AdvancedBlend::Screen).build()?;
    let triangles = positions(&program, &TRIANGLE.repeat(layers))?;
    row(gl, 1, |pass| {
        pass.clear_color([0.2, 0.2, 0.0, 1.0])?;
        pass.set_pipeline(&pipeline)?;
        pass.draw(&triangles)
    })
}

fn advanced_blending(gl: &Context) -> Verdict {
    near("a screen", screened(gl, 1)?, &[[133, 51, 255, 255]])
}

fn coherent_blending(gl: &Context) -> Verdict {
    near("two screens in one draw", screened(gl, 2)?, &[[182, 51, 255, 255]])
}

fn logic_ops(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let xor = painter.pipeline().logic_op(LogicOp::Xor);
    let target = target_of(gl, &strip(gl, &[[0x0f, 0x33, 0x55, 0xf0]])?)?;
    target.render(|pass| painter.paint_with(pass, &xor, Band::WHOLE, RED))?;
    same("an exclusive or with red", pixels(&target)?, [[0xf0, 0x33, 0x55, 0x0f]])
}

fn float_blending(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let adding = painter.pipeline().blend(Blend::ADD);
    let texture = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba32Float, &[1000f32, -3.0, 0.5, 2.0])?;
    let target = target_of(gl, &texture)?;
    target.render(|pass| painter.paint_floats(pass, &adding, Band::WHOLE, [0.25, 1.0, 8.0, 2.0]))?;
    same("a sum of floats", target.read_pixels::<[f32; 4]>(0, target.rect())?, [[1000.25, -2.0, 8.5, 4.0]])
}
