//! The outputs of the fragment shader: where they go, and what they hold.

use std::ffi::CString;

use gl_sys::gl;

use super::Variable;
use super::linkage::Linkage;
use super::reflect::Probe;
use crate::catalog::{Id, Limit, tables};
use crate::data_type::{DataType, Scalar};
use crate::shader::{Declaration, Stage, Usage};
use crate::sort::sort_by_numbers;

/// More colour targets than any driver has.
const MOST_TARGETS: u32 = u32::BITS;

/// The colour targets that a program writes, with a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WrittenTargets {
    floats: u32,
    ints: u32,
    uints: u32,
}

impl WrittenTargets {
    pub const NONE: Self = Self { floats: 0, ints: 0, uints: 0 };
    /// For a program whose outputs are not known, and so fit any target.
    pub const ANY: Self = Self { floats: u32::MAX, ints: u32::MAX, uints: u32::MAX };

    pub fn targets(self) -> u32 {
        self.floats | self.ints | self.uints
    }

    /// What it writes to a target, if that is not the `wanted` kind of number.
    pub fn misfit(self, target: u32, wanted: Scalar) -> Option<Scalar> {
        let kinds = [(Scalar::Float, self.floats), (Scalar::Int, self.ints), (Scalar::Uint, self.uints)];
        let written = kinds.into_iter().filter(|(_, targets)| targets & 1u32.unbounded_shl(target) != 0);
        let mut scalars = written.map(|(scalar, _)| scalar);
        if scalars.clone().any(|scalar| scalar == wanted) { None } else { scalars.next() }
    }
}

/// An active output that the shader declares.
pub(super) struct Output {
    name: CString,
    scalar: Scalar,
    rows: usize,
    location: u32,
    len: u32,
    is_second_source: bool,
    /// Whether the shader gives it its location.
    is_placed: bool,
}

impl Output {
    fn targets_from(&self, location: u32) -> u32 {
        (!u32::MAX.unbounded_shl(self.len)).unbounded_shl(location)
    }
}

impl Probe<'_> {
    /// In the order of their declarations.
    pub fn outputs(self, usages: &[Usage]) -> Vec<Output> {
        let Some(queries) = self.gl.driver_table::<tables::OutputQueries>() else { return Vec::new() };
        let locate = |name: &str| {
            let name = CString::new(name).ok()?;
            // SAFETY: the name is terminated.
            u32::try_from(unsafe { (queries.GetFragDataLocation)(self.program, name.as_ptr()) }).ok()
        };
        let fragment = usages.iter().filter(|usage| usage.stage == Stage::Fragment);
        let declarations = fragment
            .flat_map(|usage| &usage.declarations)
            .filter(|declaration| declaration.has("out") || declaration.has("inout"));
        let mut outputs: Vec<Output> = Vec::new();
        for declaration in declarations {
            let Some((scalar, rows, names)) = split_at_type(declaration) else { continue };
            for text in names {
                let Some(location) = locate(text) else { continue };
                let Ok(name) = CString::new(text.as_str()) else { continue };
                if outputs.iter().all(|earlier| earlier.name != name || earlier.scalar != scalar) {
                    let len = (1..MOST_TARGETS).find(|index| locate(&format!("{text}[{index}]")).is_none());
                    let is_placed = declaration.layout.iter().any(|word| word == "location");
                    let len = len.unwrap_or(MOST_TARGETS);
                    let is_second_source = self.is_second_source(&name);
                    outputs.push(Output { name, scalar, rows, location, len, is_second_source, is_placed });
                }
            }
        }
        outputs
    }

    /// By location. The text tells them on every context, and the driver where the text is unclear.
    pub fn output_variables(self, usages: &[Usage]) -> Vec<Variable> {
        let is_unclear = usages.iter().any(|usage| usage.stage == Stage::Fragment && !usage.is_known);
        let mut variables: Vec<_> = if is_unclear && self.gl.driver().has(Id::ProgramInterfaces) {
            let with_index = |output: Variable| {
                let name = CString::new(output.name.as_str()).unwrap_or_default();
                Variable { is_second_source: self.is_second_source(&name), ..output }
            };
            self.stage_variables(gl::PROGRAM_OUTPUT).into_iter().map(with_index).collect()
        } else {
            let variable = |output: Output| Variable {
                location: output.location as i32,
                is_second_source: output.is_second_source,
                ..Variable::new(
                    &output.name.to_string_lossy(),
                    DataType::numeric(output.scalar, 1, output.rows),
                    output.len,
                )
            };
            self.outputs(usages).into_iter().map(variable).collect()
        };
        sort_by_numbers(&mut variables, |output| [output.location.into(), output.is_second_source.into()]);
        variables
    }

    fn is_second_source(self, name: &CString) -> bool {
        let table = self.gl.driver_table::<tables::SecondOutputs>();
        // SAFETY: the name is terminated.
        table.is_some_and(|table| unsafe { (table.GetFragDataIndex)(self.program, name.as_ptr()) } == 1)
    }

    pub fn written(self, usages: &[Usage]) -> WrittenTargets {
        let mut fragment = usages.iter().filter(|usage| usage.stage == Stage::Fragment).peekable();
        // The compatibility profile has a fragment stage of its own.
        let is_fixed_function = fragment.peek().is_none() && self.gl.driver().has(Id::FixedFunction);
        let outputs = self.outputs(usages);
        let is_found = |declaration: &Declaration| {
            outputs.iter().any(|output| declaration.words.iter().any(|word| word.as_bytes() == output.name.as_bytes()))
        };
        let is_unknown = |usage: &Usage| {
            let mut declared =
                usage.declarations.iter().filter(|declaration| declaration.has("out") || declaration.has("inout"));
            // WebGL drops a draw that leaves a target unwritten, so there a guess counts if the driver bears it out.
            let is_borne_out = self.gl.context().capabilities().webgl().is_some()
                && usage.built_in_targets != u32::MAX
                && declared.clone().all(is_found);
            let is_unreadable = declared.any(|output| output.words.len() > 1 && split_at_type(output).is_none());
            is_unreadable || !(usage.is_known || is_borne_out)
        };
        if is_fixed_function || fragment.clone().any(is_unknown) {
            return WrittenTargets::ANY;
        }
        let floats = fragment.fold(0, |targets, usage| targets | usage.built_in_targets);
        let mut written = WrittenTargets { floats, ..WrittenTargets::NONE };
        for output in outputs.iter().filter(|output| !output.is_second_source) {
            let targets = output.targets_from(output.location);
            match output.scalar {
                Scalar::Int => written.ints |= targets,
                Scalar::Uint => written.uints |= targets,
                _ => written.floats |= targets,
            }
        }
        written
    }

    /// A driver may put outputs that have no location anywhere. This gives them the free ones in the order of their
    /// declarations, and says whether any has moved, which takes effect when the program is linked again.
    pub fn place_outputs(self, usages: &[Usage], linkage: &Linkage) -> bool {
        let Some(movable) = self.gl.driver_table::<tables::OutputPlacement>() else { return false };
        if usages.iter().any(|usage| usage.stage == Stage::Fragment && !usage.is_known) {
            return false;
        }
        let is_placed = |output: &Output| output.is_placed || linkage.places_output(&output.name.to_string_lossy());
        let first_sources = self.outputs(usages).into_iter().filter(|output| !output.is_second_source);
        let (placed, unplaced): (Vec<_>, Vec<_>) = first_sources.partition(is_placed);
        let mut taken = placed.iter().fold(0, |taken, output| taken | output.targets_from(output.location));
        let mut places = Vec::new();
        for output in &unplaced {
            let Some(free) = (0..MOST_TARGETS).find(|at| output.targets_from(*at) & taken == 0) else { return false };
            taken |= output.targets_from(free);
            places.push((output, free));
        }
        // Where only another order fits the targets that there are, the driver's stays.
        let most = self.gl.context().limits().of_driver(Limit::MaxColorTargets).unwrap_or(1);
        if taken.unbounded_shr(most) != 0 || places.iter().all(|(output, place)| output.location == *place) {
            return false;
        }
        for (output, place) in places {
            // SAFETY: the name is terminated.
            unsafe { (movable.BindFragDataLocation)(self.program, place, output.name.as_ptr()) };
        }
        true
    }
}

/// What a declaration's type is made of, how many of those, and the names after it.
fn split_at_type(declaration: &Declaration) -> Option<(Scalar, usize, &[String])> {
    declaration.words.iter().enumerate().find_map(|(at, word)| {
        let scalar = match word.trim_end_matches(['2', '3', '4']) {
            "float" | "vec" | "float16_t" | "f16vec" => Scalar::Float,
            "int" | "ivec" | "int16_t" | "i16vec" => Scalar::Int,
            "uint" | "uvec" | "uint16_t" | "u16vec" => Scalar::Uint,
            _ => return None,
        };
        let rows = word.chars().last().and_then(|last| last.to_digit(10)).unwrap_or(1);
        Some((scalar, rows as usize, &declaration.words[at + 1..]))
    })
}
