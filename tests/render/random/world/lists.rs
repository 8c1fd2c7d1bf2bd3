//! Draw lists, which the model replays one draw at a time.

use gl_safe::*;

use super::super::stage::Listed;
use super::{PassModel, Reading, World};

pub(super) struct List {
    real: DrawList<Listed>,
    draws: Vec<Recorded>,
}

struct Recorded {
    id: DrawId,
    reading: Reading,
    texture: usize,
    /// `None` while it is hidden.
    shift: Option<u8>,
}

impl List {
    pub fn new(gl: &Context) -> Result<Self, Error> {
        Ok(Self { real: DrawList::with_data(gl)?, draws: Vec::new() })
    }

    /// `None` if there is no such draw.
    pub fn change(&mut self, draw: usize, shift: Option<u8>) -> Option<Result<(), Error>> {
        let draw = self.draws.get_mut(draw)?;
        draw.shift = shift;
        let changed = shift.map_or(Ok(()), |shift| self.real.set_data(draw.id, &Listed { shift: shift.into() }));
        Some(changed.and(self.real.set_visible(draw.id, shift.is_some())))
    }
}

impl World<'_> {
    pub(super) fn record(
        &mut self,
        at: usize,
        texture: usize,
        array: usize,
        range: Option<[u32; 2]>,
        base: i32,
        shift: u8,
    ) -> (Result<(), Error>, bool) {
        let owner = at % 2;
        let reading = self.reading(array, range, base);
        let texture = &self.textures[texture];
        let is_valid = reading.owner == owner && texture.owner == owner && self.columns(reading).is_some();
        let (pipeline, slot) = &self.stage.list_pipelines[owner];
        let List { real, draws } = &mut self.lists[at];
        let mut record = || {
            let draw = range.map_or(Draw::all(), |[first, end]| Draw::range(first..end)).base_vertex(base);
            real.set_pipeline(pipeline)?;
            real.set_texture(slot, &texture.real, &self.stage.samplers[owner])?;
            let id = real.draw(&self.arrays[array].vertices.real, draw, &Listed { shift: shift.into() })?;
            draws.push(Recorded { id, reading, texture: texture.data, shift: Some(shift) });
            Ok(())
        };
        (record(), is_valid)
    }

    pub(super) fn replay(
        &mut self,
        at: usize,
        pass: &mut Pass<'_>,
        model: &mut PassModel,
    ) -> (Result<(), Error>, bool) {
        let owner = model.target % 2;
        let shown = self.lists[at].draws.iter().filter_map(|draw| Some((draw, draw.shift?)));
        let shifted = |(draw, shift): (&Recorded, u8)| {
            let columns: Vec<_> = self.columns(draw.reading)?.iter().map(|column| column + shift).collect();
            Some((columns, draw.texture))
        };
        let draws = shown.map(shifted).collect::<Option<Vec<_>>>().filter(|_| at % 2 == owner);
        for (columns, texture) in draws.iter().flatten() {
            self.paint(model, columns, *texture, None);
            self.stage.listed_draws.update(|count| count + 1);
        }
        // Another program before it and after it leaves the pass's state the same however far the replay came.
        pass.set_pipeline(&self.stage.list_pipelines[owner].0).unwrap();
        let outcome = pass.draw_list(&mut self.lists[at].real);
        pass.set_pipeline(&self.stage.pipelines[owner].0).unwrap();
        model.pipeline = Some(owner);
        model.texture = None;
        (outcome, draws.is_some())
    }
}
