//! A widget for each type of uniform.

use gl_safe::{DataType, Scalar};
use gl_safe_egui::egui::{self, DragValue, Slider, SliderClamping, Ui};

use crate::controls::{Numbers, Picture};

/// A vector whose name has one of these in it gets a colour picker.
const COLOR_WORDS: [&str; 3] = ["color", "colour", "tint"];

pub fn numbers(ui: &mut Ui, numbers: &mut Numbers) {
    let DataType::Numeric { scalar, rows, .. } = numbers.data_type else { return };
    let name = numbers.name.to_lowercase();
    let is_color = scalar == Scalar::Float && COLOR_WORDS.iter().any(|word| name.contains(word));
    ui.label(&numbers.name).on_hover_text(numbers.data_type.to_string());
    ui.vertical(|ui| {
        // A line for each vector, which may be a column of a matrix or an element of an array.
        for vector in numbers.values.chunks_mut(rows.into()) {
            ui.horizontal(|ui| match vector {
                [value] if scalar == Scalar::Float => {
                    ui.add(Slider::new(value, 0.0..=1.0).clamping(SliderClamping::Never));
                }
                [red, green, blue, rest @ ..] if is_color => {
                    color(ui, [red, green, blue]);
                    rest.iter_mut().for_each(|alpha| number(ui, scalar, alpha));
                }
                _ => vector.iter_mut().for_each(|value| number(ui, scalar, value)),
            });
        }
    });
    ui.end_row();
}

pub fn picture(ui: &mut Ui, picture: &mut Picture) {
    ui.label(&picture.name);
    ui.vertical(|ui| {
        let field = ui.add(egui::TextEdit::singleline(&mut picture.path).hint_text("A PNG or KTX2 file"));
        if field.lost_focus() && !picture.path.is_empty() {
            picture.problem = picture.load().err().map(|error| error.to_string());
        }
        if let Some(problem) = &picture.problem {
            ui.colored_label(ui.visuals().error_fg_color, problem);
        }
    });
    ui.end_row();
}

fn number(ui: &mut Ui, scalar: Scalar, value: &mut f64) {
    match scalar {
        Scalar::Bool => {
            let mut is_on = *value != 0.0;
            ui.checkbox(&mut is_on, "");
            *value = f64::from(is_on);
        }
        Scalar::Float | Scalar::Double => _ = ui.add(DragValue::new(value).speed(0.01)),
        Scalar::Uint | Scalar::Uint64 => {
            _ = ui.add(DragValue::new(value).speed(0.1).fixed_decimals(0).range(0.0..=f64::MAX))
        }
        _ => _ = ui.add(DragValue::new(value).speed(0.1).fixed_decimals(0)),
    }
}

/// The shader's output is shown as it is, so its colours count as encoded.
fn color(ui: &mut Ui, channels: [&mut f64; 3]) {
    let mut bytes = channels.each_ref().map(|channel| (**channel * 255.0).round() as u8);
    if ui.color_edit_button_srgb(&mut bytes).changed() {
        for (channel, byte) in channels.into_iter().zip(bytes) {
            *channel = f64::from(byte) / 255.0;
        }
    }
}
