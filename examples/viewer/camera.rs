//! A camera that orbits the model, which has been fitted into a sphere of radius 1 around the origin.

use glam::{Mat4, Quat, Vec2, Vec3};

/// Across the shorter side of the picture, in radians.
const FIELD_OF_VIEW: f32 = 0.6;

#[derive(Clone, Copy)]
pub struct Camera {
    /// Around the vertical axis and above the horizon, in radians.
    angles: Vec2,
    distance: f32,
    focus: Vec3,
}

impl Camera {
    /// The whole model is in view.
    pub fn new(degrees_around: f32, degrees_above: f32) -> Self {
        let angles = Vec2::new(degrees_around.to_radians(), degrees_above.to_radians());
        Self { angles, distance: 1.05 / (FIELD_OF_VIEW / 2.0).sin(), focus: Vec3::ZERO }
    }

    pub fn orbit(&mut self, radians: Vec2) {
        self.angles += radians;
        self.angles.y = self.angles.y.clamp(-1.5, 1.5);
    }

    /// `shift` is in heights of the picture.
    pub fn pan(&mut self, shift: Vec2) {
        self.focus += self.rotation() * shift.extend(0.0) * self.distance * FIELD_OF_VIEW;
    }

    pub fn zoom(&mut self, factor: f32) {
        self.distance = (self.distance / factor).clamp(0.05, 50.0);
    }

    pub fn eye(&self) -> Vec3 {
        self.focus + self.rotation() * Vec3::Z * self.distance
    }

    pub fn clip_from_world(&self, aspect: f32) -> Mat4 {
        let half_height = (FIELD_OF_VIEW / 2.0).tan() / aspect.min(1.0);
        let near = self.distance / 50.0;
        let projection =
            glam::camera::rh::proj::opengl::perspective(2.0 * half_height.atan(), aspect, near, self.distance + 20.0);
        projection * Mat4::from_rotation_translation(self.rotation(), self.eye()).inverse()
    }

    fn rotation(&self) -> Quat {
        Quat::from_rotation_y(self.angles.x) * Quat::from_rotation_x(-self.angles.y)
    }
}
