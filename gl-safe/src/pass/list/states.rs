//! What the draws of a list are drawn with. Equal settings and equal states are kept once, and known by a number.

use std::rc::Rc;

use super::numbers::KeyNumbering;
use crate::block::Layout;
use crate::buffer::{BufferSlice, Store};
use crate::context::{Context, Serial};
use crate::error::{Error, Rule};
use crate::memory;
use crate::pass::Pass;
use crate::pipeline::Pipeline;
use crate::program::{
    DataInput, Program, Slot, StorageBlockSlot, TextureSlot, Uniform, UniformBlockSlot, UniformValue,
};
use crate::sealed::Private;
use crate::texture::{Sampler, Texture};

/// It goes through the pass's own methods, so each replay has all their checks.
type ApplySetting = Box<dyn Fn(&mut Pass<'_>) -> Result<(), Error>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct SettingId(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct StateId(pub usize);

/// The program that holds a uniform, which several combinations may share, and its location there.
type UniformId = (Serial, i32);

/// A texture, a block or a uniform, and what it is set to.
pub(super) struct Setting {
    program: Serial,
    name: Rc<str>,
    place: Place,
    /// Only settings of one place that do the same have equal ones.
    value: Vec<u64>,
    apply: ApplySetting,
}

#[derive(Clone, Copy)]
enum Place {
    /// Among the program's resources.
    Resource(usize),
    Uniform(UniformId),
    /// It was optimised away.
    Nowhere,
}

#[derive(Clone)]
pub(super) struct State {
    pub program: usize,
    /// A draw that was recorded before some uniform was must stay before the draws that set it.
    uniforms: usize,
    pub pipeline: usize,
    /// For each resource of the program, and then for each uniform that the list has set.
    pub settings: Vec<Option<SettingId>>,
}

pub(super) struct KnownProgram {
    pub program: Program,
    pub input: DataInput,
    /// Those of its uniforms that the list has set, in the order of their places in a state.
    uniforms: Vec<UniformId>,
}

pub(super) struct States {
    context: Context,
    pub programs: Vec<KnownProgram>,
    pub pipelines: Vec<Pipeline>,
    pub all: Vec<State>,
    settings: Vec<ApplySetting>,
    program_ids: KeyNumbering,
    /// By the address of each, which it keeps alive.
    pipeline_ids: KeyNumbering,
    setting_ids: KeyNumbering,
    state_ids: KeyNumbering,
    uniform_ids: KeyNumbering,
    /// For each of those uniforms, its last setting.
    last_values: Vec<(UniformId, SettingId)>,
    /// What the next draw gets, and the number of that if it has one yet.
    current: Option<State>,
    current_id: Option<StateId>,
}

impl State {
    /// It tells states apart, and its order is that of sorting.
    fn key(&self) -> Vec<u64> {
        let mut key = vec![self.program as u64, self.uniforms as u64, self.pipeline as u64];
        for setting in &self.settings {
            key.push(setting.map_or(u64::MAX, |SettingId(id)| id as u64));
        }
        key
    }
}

impl Setting {
    pub fn texture(context: &Context, slot: &TextureSlot, texture: &Texture, sampler: &Sampler) -> Result<Self, Error> {
        if let Some(declared) = slot.data_type {
            texture.handle().check_owner(context)?;
            sampler.handle().check_owner(context)?;
            texture.check_sampling(sampler, &slot.slot.name, declared)?;
        }
        let value = [texture.handle().serial().get(), sampler.handle().serial().get()];
        let kept = (slot.clone(), texture.clone(), sampler.clone());
        let apply = move |pass: &mut Pass<'_>| pass.set_texture(&kept.0, &kept.1, &kept.2);
        Ok(Self::of_resource(&slot.slot, slot.is_active(), &value, Box::new(apply)))
    }

    pub fn uniform_block<B: 'static>(
        context: &Context,
        slot: &UniformBlockSlot<B>,
        store: &Rc<Store>,
        (offset, len): (usize, usize),
    ) -> Result<Self, Error> {
        store.handle.check_owner(context)?;
        let value = [store.handle.serial().get(), offset as u64];
        let kept_slot = slot.clone();
        let store = Rc::clone(store);
        let apply = move |pass: &mut Pass<'_>| {
            // Foreign code may have shortened it.
            store.handle.check_range("bytes", offset as u64, len as u64, store.len() as u64)?;
            pass.set_typed_block(&kept_slot, &store, (offset, len))
        };
        Ok(Self::of_resource(&slot.slot, slot.is_active(), &value, Box::new(apply)))
    }

    pub fn storage_block<B: ?Sized + 'static>(
        context: &Context,
        slot: &StorageBlockSlot<B>,
        range: BufferSlice,
    ) -> Result<Self, Error> {
        range.store.handle.check_owner(context)?;
        let value =
            [range.store.handle.serial().get(), range.offset() as u64, range.fixed_end().unwrap_or(usize::MAX) as u64];
        let kept_slot = slot.clone();
        let apply = move |pass: &mut Pass<'_>| pass.set_storage_block_range(&kept_slot, &range);
        Ok(Self::of_resource(&slot.slot, slot.is_active(), &value, Box::new(apply)))
    }

    pub fn uniform<V: UniformValue + 'static>(uniform: &Uniform<V>, value: V) -> Self {
        let kept = uniform.clone();
        Self {
            program: uniform.program,
            name: Rc::clone(&uniform.name),
            place: if uniform.is_active() {
                Place::Uniform((uniform.program, uniform.location))
            } else {
                Place::Nowhere
            },
            value: memory::in_words(bytemuck::bytes_of(&value.raw(Private(())))),
            apply: Box::new(move |pass| pass.set_uniform(&kept, value)),
        }
    }

    fn of_resource(slot: &Slot, is_active: bool, value: &[u64], apply: ApplySetting) -> Self {
        let place = if is_active { Place::Resource(slot.index) } else { Place::Nowhere };
        Self { program: slot.program, name: Rc::clone(&slot.name), place, value: value.to_vec(), apply }
    }
}

impl States {
    pub fn new(context: &Context) -> Self {
        Self {
            context: context.clone(),
            programs: Vec::new(),
            pipelines: Vec::new(),
            all: Vec::new(),
            settings: Vec::new(),
            program_ids: KeyNumbering::default(),
            pipeline_ids: KeyNumbering::default(),
            setting_ids: KeyNumbering::default(),
            state_ids: KeyNumbering::default(),
            uniform_ids: KeyNumbering::default(),
            last_values: Vec::new(),
            current: None,
            current_id: None,
        }
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    /// `row` is the layout of the list's data.
    pub fn set_pipeline(&mut self, pipeline: &Pipeline, row: Option<&Layout>) -> Result<(), Error> {
        let program = self.know_program(pipeline.program(), row)?;
        let address = Rc::as_ptr(&pipeline.0).addr() as u64;
        let id = self.pipeline_ids.find_or_add(&[address], || self.pipelines.push(pipeline.clone()));
        match &mut self.current {
            Some(current) if current.pipeline == id => return Ok(()),
            Some(current) if current.program == program => current.pipeline = id,
            _ => {
                let mut state = State { program, uniforms: 0, pipeline: id, settings: Vec::new() };
                state.settings.resize(pipeline.program().resource_count(), None);
                for &(uniform, setting) in &self.last_values {
                    if pipeline.program().uniform_holders().any(|holder| holder == uniform.0) {
                        self.programs[program].set_uniform(&mut state, uniform, setting);
                    }
                }
                self.current = Some(state);
            }
        }
        self.current_id = None;
        Ok(())
    }

    pub fn set(&mut self, Setting { program, name, place, value, apply }: Setting) -> Result<(), Error> {
        let current = self.current.as_mut().ok_or(Rule::NoPipeline)?;
        let known = &mut self.programs[current.program];
        let is_own = match place {
            Place::Resource(_) => program == known.program.handle().serial(),
            Place::Uniform(_) | Place::Nowhere => known.program.uniform_holders().any(|holder| holder == program),
        };
        if !is_own {
            return Err(Error::WrongProgram { name: (*name).into() });
        }
        let place_key = match place {
            Place::Nowhere => return Ok(()),
            Place::Resource(index) => [program.get(), 0, index as u64],
            Place::Uniform((_, location)) => [program.get(), 1, location as u64],
        };
        let key = [&place_key[..], &value].concat();
        let id = SettingId(self.setting_ids.find_or_add(&key, || self.settings.push(apply)));
        let old = match place {
            Place::Nowhere => None,
            Place::Resource(index) => current.settings[index].replace(id),
            Place::Uniform(uniform) => {
                let number = self.uniform_ids.find_or_add(&place_key, || self.last_values.push((uniform, id)));
                self.last_values[number].1 = id;
                known.set_uniform(current, uniform, id)
            }
        };
        if old != Some(id) {
            self.current_id = None;
        }
        Ok(())
    }

    /// The state of the next draw, if all that its program reads has been set.
    pub fn current(&mut self) -> Result<StateId, Error> {
        if let Some(id) = self.current_id {
            return Ok(id);
        }
        let current = self.current.as_ref().ok_or(Rule::NoPipeline)?;
        let known = &self.programs[current.program];
        let is_table = |index| matches!(&known.input, DataInput::Table(table) if table.slot.index == index);
        if let Some(index) = (0..current.settings.len()).find(|&at| current.settings[at].is_none() && !is_table(at)) {
            return Err(Error::Unbound { name: known.program.resource_name(index).into() });
        }
        let id = StateId(self.state_ids.find_or_add(&current.key(), || self.all.push(current.clone())));
        self.current_id = Some(id);
        Ok(id)
    }

    /// The place of each state among all of them, once they are sorted.
    pub fn ranks(&self) -> Vec<usize> {
        self.state_ids.ranks()
    }

    /// Sets what differs from the state that the pass has, if that is known.
    pub fn apply(&self, pass: &mut Pass<'_>, new: StateId, old: Option<StateId>) -> Result<(), Error> {
        let new = &self.all[new.0];
        pass.set_pipeline(&self.pipelines[new.pipeline])?;
        let old = old.map(|old| &self.all[old.0]).filter(|old| old.program == new.program);
        for (index, setting) in new.settings.iter().enumerate() {
            let is_in_place = old.is_some_and(|old| old.settings.get(index) == Some(setting));
            if let Some(SettingId(id)) = setting.filter(|_| !is_in_place) {
                self.settings[id](pass)?;
            }
        }
        Ok(())
    }

    fn know_program(&mut self, program: &Program, row: Option<&Layout>) -> Result<usize, Error> {
        let key = [program.handle().serial().get()];
        if let Some(id) = self.program_ids.find(&key) {
            return Ok(id);
        }
        program.handle().check_owner(&self.context)?;
        let input = program.data_input(row)?;
        self.programs.push(KnownProgram { program: program.clone(), input, uniforms: Vec::new() });
        Ok(self.program_ids.add(&key))
    }
}

impl KnownProgram {
    /// Gives the setting that the state had.
    fn set_uniform(&mut self, state: &mut State, uniform: UniformId, setting: SettingId) -> Option<SettingId> {
        let place = self.uniforms.iter().position(|known| *known == uniform).unwrap_or_else(|| {
            self.uniforms.push(uniform);
            self.uniforms.len() - 1
        });
        let first = self.program.resource_count();
        state.uniforms = self.uniforms.len();
        state.settings.resize(first + state.uniforms, None);
        state.settings[first + place].replace(setting)
    }
}
