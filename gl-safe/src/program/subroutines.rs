//! Subroutine uniforms, and the function that is chosen for each.

use std::cell::Cell;
use std::ffi::CString;
use std::rc::Rc;

use gl_sys::gl;

use super::reflect::Probe;
use super::{Program, split_index};
use crate::catalog::{Feature, tables};
use crate::context::Gl;
use crate::error::{Error, Rule};
use crate::prose::quoted_list;
use crate::shader::Stage;

/// An active subroutine uniform of one stage.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SubroutineUniform {
    stage: Stage,
    name: String,
    len: u32,
    location: usize,
    /// Each with its index.
    functions: Vec<(String, u32)>,
}

impl SubroutineUniform {
    /// The stage that declares the uniform.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// The name of the uniform, without the `[0]` of an array.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of elements, which is 1 unless the uniform is an array.
    pub fn array_len(&self) -> u32 {
        self.len
    }

    /// The names of the functions that the uniform can stand for.
    pub fn functions(&self) -> impl Iterator<Item = &str> {
        self.functions.iter().map(|(name, _)| name.as_str())
    }

    fn locations(&self) -> std::ops::Range<usize> {
        self.location..self.location + self.len as usize
    }
}

/// The choice of one function for one subroutine uniform, for [`Pass::set_subroutine`](crate::Pass::set_subroutine).
#[derive(Clone, Debug)]
pub struct Subroutine {
    pub(crate) name: Rc<str>,
    choices: Rc<SubroutineChoices>,
    location: usize,
    function: u32,
}

impl Subroutine {
    /// Records it in its program, if that is this one or a part of it.
    pub(crate) fn choose_in(&self, program: &Program) -> bool {
        let is_own = program.0.subroutines.iter().any(|choices| Rc::ptr_eq(choices, &self.choices));
        if is_own {
            self.choices.by_location[self.location].set(Some(self.function));
        }
        is_own
    }
}

/// The subroutine uniforms of one stage. GL forgets their functions whenever a program is bound, so we keep them.
#[derive(Debug)]
pub(crate) struct SubroutineChoices {
    stage: Stage,
    uniforms: Vec<SubroutineUniform>,
    by_location: Vec<Cell<Option<u32>>>,
}

impl SubroutineChoices {
    /// Whether there is anything to choose.
    pub fn are_open(&self) -> bool {
        self.uniforms.iter().any(|uniform| uniform.functions.len() > 1)
    }

    /// The program is in use.
    pub fn send(&self, gl: Gl<'_>) -> Result<(), Error> {
        if !self.are_open() {
            return Ok(());
        }
        let is_unset = |uniform: &&SubroutineUniform| {
            self.by_location[uniform.locations()].iter().any(|choice| choice.get().is_none())
        };
        if let Some(uniform) = self.uniforms.iter().find(is_unset) {
            return Err(Error::from(Rule::Subroutine)
                .with_detail(format_args!("it is {:?} of the {}", uniform.name, self.stage)));
        }
        // A location that no uniform has needs some function all the same.
        let any = self.by_location.iter().find_map(Cell::get).unwrap_or(0);
        let functions: Vec<_> = self.by_location.iter().map(|choice| choice.get().unwrap_or(any)).collect();
        let set = gl.table::<tables::Subroutines>()?.UniformSubroutinesuiv;
        // SAFETY: the count is that of `functions`.
        unsafe { set(self.stage.gl_type(), functions.len() as i32, functions.as_ptr()) };
        Ok(())
    }
}

impl Program {
    /// The active subroutine uniforms of all the program's stages.
    #[doc(alias("glGetProgramStageiv", "glGetActiveSubroutineUniformiv", "glGetActiveSubroutineUniformName"))]
    #[doc(alias = "glGetActiveSubroutineName")]
    pub fn subroutine_uniforms(&self) -> impl Iterator<Item = &SubroutineUniform> {
        self.0.subroutines.iter().flat_map(|choices| &choices.uniforms)
    }

    /// Looks up a subroutine uniform, by a name such as `shade` or `layers[1]`, and one of its functions.
    ///
    /// # Errors
    ///
    /// [`Error::NotFound`], which lists the stage's subroutine uniforms or the uniform's functions.
    #[doc(alias("glGetSubroutineIndex", "glGetSubroutineUniformLocation"))]
    pub fn subroutine(&self, stage: Stage, uniform: &str, function: &str) -> Result<Subroutine, Error> {
        let of_stage = || self.subroutine_uniforms().filter(|known| known.stage == stage);
        let element = || {
            let (array, index) = split_index(uniform)?;
            of_stage().find(|known| known.name == array && index < known.len).map(|known| (known, index as usize))
        };
        let whole = of_stage().find(|known| known.name == uniform);
        let found = whole.map(|known| (known, 0)).or_else(element);
        let choices = self.0.subroutines.iter().find(|choices| choices.stage == stage);
        let Some(((declared, index), choices)) = found.zip(choices) else {
            return Err(self.not_found("subroutine uniform", uniform, of_stage().map(SubroutineUniform::name)));
        };
        let Some(&(_, function)) = declared.functions.iter().find(|(name, _)| name == function) else {
            let known = format!("{} for {uniform:?}", quoted_list(declared.functions())).into();
            return Err(Error::NotFound { what: "subroutine", name: function.into(), known });
        };
        Ok(Subroutine {
            name: uniform.into(),
            choices: Rc::clone(choices),
            location: declared.location + index,
            function,
        })
    }
}

impl Probe<'_> {
    /// Of each stage that has any.
    pub fn subroutines(self, stages: &[Stage]) -> Result<Vec<Rc<SubroutineChoices>>, Error> {
        let Some(table) = self.gl.driver_table::<tables::Subroutines>() else { return Ok(Vec::new()) };
        let of_stages = stages.iter().map(|stage| self.choices(table, *stage));
        let all: Vec<_> = of_stages.filter(|choices| !choices.uniforms.is_empty()).map(Rc::new).collect();
        self.gl.context().require_needed([(all.iter().any(|choices| choices.are_open()), Feature::Subroutines)])?;
        Ok(all)
    }

    fn choices(self, table: &tables::Subroutines, stage: Stage) -> SubroutineChoices {
        let count = |name| {
            let mut count = 0;
            // SAFETY: it gives one value.
            unsafe { (table.GetProgramStageiv)(self.program, stage.gl_type(), name, &mut count) };
            self.plausible(count)
        };
        let by_location = vec![Cell::new(None); count(gl::ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS) as usize];
        let listed =
            (0..count(gl::ACTIVE_SUBROUTINE_UNIFORMS)).filter_map(|index| self.subroutine_uniform(table, stage, index));
        let uniforms: Vec<_> = listed.filter(|uniform| uniform.locations().end <= by_location.len()).collect();
        for uniform in &uniforms {
            if let [(_, only)] = uniform.functions[..] {
                by_location[uniform.locations()].iter().for_each(|choice| choice.set(Some(only)));
            }
        }
        SubroutineChoices { stage, uniforms, by_location }
    }

    fn subroutine_uniform(self, table: &tables::Subroutines, stage: Stage, index: u32) -> Option<SubroutineUniform> {
        let program = self.program;
        let kind = stage.gl_type();
        let ask = |name, values: &mut [i32]| {
            // SAFETY: each caller below has room for the values of its name.
            unsafe { (table.GetActiveSubroutineUniformiv)(program, kind, index, name, values.as_mut_ptr()) };
        };
        let [mut len, mut count] = [[0]; 2];
        ask(gl::UNIFORM_SIZE, &mut len);
        ask(gl::NUM_COMPATIBLE_SUBROUTINES, &mut count);
        if self.plausible(count[0]) as i32 != count[0] {
            return None;
        }
        let mut compatible = vec![0; count[0] as usize + 1];
        ask(gl::COMPATIBLE_SUBROUTINES, &mut compatible);
        compatible.pop();
        let function = |function: i32| {
            let get = table.GetActiveSubroutineName;
            // SAFETY: `room` is the size of `text`.
            let name = self.read_name(|room, text| unsafe { get(program, kind, function as u32, room, &mut 0, text) });
            let terminated = CString::new(name.as_str()).ok()?;
            // SAFETY: the name is terminated.
            Some((name, unsafe { (table.GetSubroutineIndex)(program, kind, terminated.as_ptr()) }))
        };
        let get = table.GetActiveSubroutineUniformName;
        // SAFETY: `room` is the size of `text`.
        let name = self.read_name(|room, text| unsafe { get(program, kind, index, room, &mut 0, text) });
        let terminated = CString::new(name.as_str()).ok()?;
        // SAFETY: the name is terminated.
        let location = unsafe { (table.GetSubroutineUniformLocation)(program, kind, terminated.as_ptr()) };
        Some(SubroutineUniform {
            stage,
            name: name.strip_suffix("[0]").unwrap_or(&name).to_owned(),
            len: self.plausible(len[0]).max(1),
            location: location.try_into().ok()?,
            functions: compatible.into_iter().filter_map(function).collect(),
        })
    }
}
