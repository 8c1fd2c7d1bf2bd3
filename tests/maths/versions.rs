//! Each version's matrices and vectors arrive in a shader by columns: as a uniform, in a block and as an attribute.

use gl_safe::testing::TestContext;
use gl_safe::*;

const VERTEX: &str = "
    uniform mat3 turn;
    layout(std140) uniform Scene { mat3 block_turn; };
    in vec3 point;
    flat out vec3 turned;
    void main() {
        turned = turn * point + block_turn[2];
        gl_PointSize = 1.0;
        gl_Position = vec4(0, 0, 0, 1);
    }";
const FRAGMENT: &str = "flat in vec3 turned; out vec4 color; void main() { color = vec4(turned / 255.0, 1); }";

macro_rules! version {
    ($name:ident, $matrix:ty = $turn:expr, $vector:ty) => {
        #[test]
        fn $name() -> Result<(), Error> {
            #[derive(Block)]
            struct Scene {
                block_turn: $matrix,
            }

            #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, gl_safe::Vertex)]
            #[repr(C)]
            struct Vertex {
                point: $vector,
            }

            let gl = TestContext::new(Context::builder())?;
            let program = Program::from_sources(&gl, Source::new(VERTEX).portable(), Source::new(FRAGMENT).portable())?;
            let pipeline = Pipeline::builder(&program).topology(Topology::Points).build()?;
            let points = Buffer::new(&gl, &[Vertex { point: <$vector>::new(10.0, 1.0, 0.0) }])?;
            let points = VertexArray::builder(&program).vertices(&points).build()?;
            let scene = UniformBuffer::new(&gl, &Scene { block_turn: $turn })?;
            let target = Framebuffer::offscreen(&gl, 1, 1)?;
            target.render(|pass| {
                pass.set_pipeline(&pipeline)?;
                pass.set_uniform(&program.uniform::<$matrix>("turn")?, $turn)?;
                pass.set_uniform_block(&program.uniform_block("Scene")?, &scene)?;
                pass.draw(&points)
            })?;
            // Ten of the first column, the second, and the third.
            assert_eq!(target.read_image()?.pixel(0, 0), [10 + 4 + 7, 20 + 5 + 8, 30 + 6 + 9, 255]);
            Ok(())
        }
    };
}

macro_rules! glam {
    ($($glam:ident),*) => {$(
        version!($glam, $glam::Mat3 = $glam::Mat3::from_cols_array(&[1., 2., 3., 4., 5., 6., 7., 8., 9.]), $glam::Vec3);
    )*};
}

// Its constructor takes rows.
macro_rules! nalgebra {
    ($($na:ident),*) => {$(
        version!($na, $na::Matrix3<f32> = $na::Matrix3::new(1., 4., 7., 2., 5., 8., 3., 6., 9.), $na::Point3<f32>);
    )*};
}

glam!(glam_0_30, glam_0_31, glam_0_32, glam_0_33);
nalgebra!(nalgebra_0_33, nalgebra_0_34, nalgebra_0_35);

#[test]
fn a_quaternion_has_its_real_part_last() {
    // This constructor takes the real part first.
    let quaternion = nalgebra_0_35::Quaternion::new(4f32, 1.0, 2.0, 3.0);
    assert_eq!(Value::from(quaternion).to_numbers(), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn a_matrix_and_a_quaternion_are_read_back_from_a_buffer() -> Result<(), Error> {
    #[derive(Block, Debug, PartialEq)]
    struct Pose {
        turn: glam_0_33::Mat3,
        spin: nalgebra_0_35::Quaternion<f32>,
    }

    let gl = TestContext::new(Context::builder())?;
    let turn = glam_0_33::Mat3::from_cols_array(&[1., 2., 3., 4., 5., 6., 7., 8., 9.]);
    let pose = Pose { turn, spin: nalgebra_0_35::Quaternion::new(4.0, 1.0, 2.0, 3.0) };
    assert_eq!(StorageBuffer::new(&gl, &pose)?.read()?, pose);
    Ok(())
}
