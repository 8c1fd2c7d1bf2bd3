//! Finding what feeds each input location of a program.

use super::stream::Stream;
use super::{AttributeFormat, Input};
use crate::catalog::{Feature, Limit};
use crate::context::Gl;
use crate::data_type::{DataType, Numbers, Scalar};
use crate::error::{Error, Rule};
use crate::program::{Program, Value, Variable, split_index};
use crate::prose::quoted_list;
use crate::shader::per_draw::ROW_INPUT;

/// A value that every vertex reads.
#[derive(Clone)]
pub(super) struct Constant {
    pub input: Input,
    pub value: Value,
}

/// What one location reads.
pub(super) struct Wire {
    pub location: u32,
    pub scalar: Scalar,
    pub source: Source,
}

pub(super) enum Source {
    /// The format has one column, and the offset counts from the start of the stream.
    Stream { index: usize, offset: usize, format: AttributeFormat },
    /// A double holds any float or 32-bit integer.
    Constant([f64; 4]),
}

/// An attribute or a constant.
struct OfferedInput<'a> {
    input: &'a Input,
    columns: usize,
    kind: OfferedKind<'a>,
}

enum OfferedKind<'a> {
    Stream { index: usize, offset: usize, format: AttributeFormat },
    Constant(&'a Value),
}

/// One location of one input.
#[derive(Clone, Copy)]
struct NeededLocation<'a> {
    variable: &'a Variable,
    numbers: Numbers,
    /// Counted through the elements of an array.
    column: usize,
    /// Whether it has only some components of its location.
    is_packed: bool,
}

/// Gives a wire for each location that the program reads, in order.
pub(super) fn wires(
    gl: Gl<'_>,
    program: &Program,
    streams: &[Stream],
    constants: &[Constant],
) -> Result<Vec<Wire>, Error> {
    let offers = offers(streams, constants);
    let inputs = program.inputs();
    let mut wires: Vec<Wire> = Vec::new();
    for variable in inputs {
        let is_fed = |numbers: &Numbers| !matches!(numbers.scalar, Scalar::Int64 | Scalar::Uint64);
        let numbers = variable.data_type.numbers().filter(is_fed);
        let numbers = numbers.ok_or_else(|| mismatch(variable, "nothing, since gl-safe cannot feed it"))?;
        gl.check_limit(Limit::MaxVertexAttributes, variable.location as u64 + u64::from(variable.locations()))?;
        if variable.name == ROW_INPUT {
            wires.push(row_wire(variable, &offers));
            continue;
        }
        let is_packed =
            variable.component > 0 || inputs.iter().any(|other| other != variable && other.shares_location(variable));
        for column in 0..variable.locations() as usize {
            let need = NeededLocation { variable, numbers, column, is_packed };
            let wire = need.wire(gl, &offers, inputs)?;
            if let Source::Stream { index, format, .. } = wire.source
                && format.is_widened_for(wire.scalar)
                && streams[index].is_pushed_to()
            {
                return Err(mismatch(variable, format_args!("{} from a stream buffer", format.data_type())));
            }
            match wires.iter_mut().find(|earlier| earlier.location == wire.location) {
                Some(earlier) => need.merge(&wire.source, &mut earlier.source)?,
                None => wires.push(wire),
            }
        }
    }
    Ok(wires)
}

/// A draw list gives the row of each draw's data in a buffer. A vertex array with none reads the first row.
fn row_wire(variable: &Variable, offers: &[OfferedInput<'_>]) -> Wire {
    let offer = offers.iter().find(|offer| matches!(offer.input, Input::Name(name) if name == ROW_INPUT));
    let source = match offer.map(|offer| &offer.kind) {
        Some(&OfferedKind::Stream { index, offset, format }) if format == AttributeFormat::of::<f32>() => {
            Source::Stream { index, offset, format }
        }
        _ => Source::Constant([0.0, 0.0, 0.0, 1.0]),
    };
    Wire { location: variable.location as u32, scalar: Scalar::Float, source }
}

fn offers<'a>(streams: &'a [Stream], constants: &'a [Constant]) -> Vec<OfferedInput<'a>> {
    let mut offers = Vec::new();
    for (index, stream) in streams.iter().enumerate() {
        offers.extend(stream.layout.attributes.iter().map(|placed| OfferedInput {
            input: &placed.input,
            columns: placed.format.columns,
            kind: OfferedKind::Stream { index, offset: placed.offset, format: placed.format },
        }));
    }
    offers.extend(constants.iter().map(|Constant { input, value }| OfferedInput {
        input,
        columns: value.numbers().columns * value.array_len(),
        kind: OfferedKind::Constant(value),
    }));
    offers
}

impl OfferedInput<'_> {
    fn data_type(&self) -> DataType {
        match self.kind {
            OfferedKind::Stream { format, .. } => format.data_type(),
            OfferedKind::Constant(value) => value.data_type(),
        }
    }
}

impl NeededLocation<'_> {
    fn wire(self, gl: Gl<'_>, offers: &[OfferedInput<'_>], inputs: &[Variable]) -> Result<Wire, Error> {
        let mut meant = offers.iter().filter_map(|offer| Some((offer, self.column_of(offer, inputs)?)));
        let (offer, column) = meant.next().ok_or_else(|| self.missing(offers))?;
        if let Some((other, _)) = meant.next() {
            let detail = format!("\"{}\" and \"{}\" both do", offer.input, other.input);
            return Err(Error::from(Rule::AmbiguousAttribute).with_detail(detail));
        }
        if column >= offer.columns || !self.has_right_columns(offer) {
            return Err(mismatch(self.variable, offer.data_type()));
        }
        // An attribute with a location fills that from its first component, and one with a name fills its input.
        let first_row = if matches!(offer.input, Input::Name(_)) { self.first_row() } else { 0 };
        let source = match offer.kind {
            OfferedKind::Stream { index, offset, format } => {
                self.stream_source(gl, index, offset + column * format.column_size(), format, offer.input, first_row)?
            }
            OfferedKind::Constant(value) => self.constant_source(gl, value, column, first_row)?,
        };
        Ok(Wire { location: self.location(), scalar: self.numbers.scalar, source })
    }

    /// Which of an offer's columns is meant for it. A name can mean one that the offer lacks.
    fn column_of(self, offer: &OfferedInput<'_>, inputs: &[Variable]) -> Option<usize> {
        let name = match offer.input {
            Input::Location(first) => {
                return Some(self.location().checked_sub(*first)? as usize).filter(|column| *column < offer.columns);
            }
            Input::Name(name) if *name == self.variable.name => return Some(self.column),
            Input::Name(name) => name,
        };
        if let Some((_, element)) = split_index(name).filter(|(array, _)| *array == self.variable.name) {
            let column = self.column.checked_sub((element as usize).checked_mul(self.numbers.columns)?)?;
            return Some(column).filter(|column| *column < offer.columns.max(self.numbers.columns));
        }
        // Reflection lists each row of an array of arrays as an input, and their locations follow each other.
        let indices_of = |input: &'_ Variable| input.name.strip_prefix(name.as_str()).map(str::to_owned);
        indices_of(self.variable).filter(|indices| indices.starts_with('['))?;
        let is_first_row =
            |input: &&Variable| indices_of(input).is_some_and(|indices| indices.replace("[0]", "").is_empty());
        let first = inputs.iter().find(is_first_row)?;
        Some(self.location().checked_sub(first.location as u32)? as usize)
    }

    /// A driver may drop the elements of an array after the last that is used.
    fn has_right_columns(self, offer: &OfferedInput<'_>) -> bool {
        match offer.input {
            Input::Name(_) if self.variable.is_array => offer.columns.is_multiple_of(self.numbers.columns),
            Input::Name(_) => offer.columns == self.numbers.columns,
            Input::Location(_) => true,
        }
    }

    fn stream_source(
        self,
        gl: Gl<'_>,
        index: usize,
        offset: usize,
        format: AttributeFormat,
        input: &Input,
        first_row: usize,
    ) -> Result<Source, Error> {
        if !format.feeds(self.numbers) {
            return Err(mismatch(self.variable, format.data_type()));
        }
        format.require(gl, self.numbers.scalar)?;
        let format = format.columns(1);
        if !self.is_packed || matches!(input, Input::Location(_)) {
            return Ok(Source::Stream { index, offset, format });
        }
        // GL reads a location from one address, so this reads the bytes before the field too.
        let can_be_widened =
            format.rows >= self.numbers.rows && format.component.packed_rows().is_none() && !format.is_bgra;
        let offset = offset.checked_sub(first_row * format.component.size()).filter(|_| can_be_widened);
        let format = AttributeFormat { rows: first_row + self.numbers.rows, ..format };
        Ok(Source::Stream { index, offset: offset.ok_or_else(|| self.not_side_by_side())?, format })
    }

    fn constant_source(self, gl: Gl<'_>, value: &Value, column: usize, first_row: usize) -> Result<Source, Error> {
        let given = value.numbers();
        let wanted = self.numbers;
        let is_readable =
            given.scalar == wanted.scalar || (given.scalar, wanted.scalar) == (Scalar::Double, Scalar::Float);
        if !is_readable || (wanted.columns > 1 && given.rows < wanted.rows) {
            return Err(mismatch(self.variable, value.data_type()));
        }
        gl.require(match wanted.scalar {
            Scalar::Float => Feature::VertexArrays,
            Scalar::Double => Feature::DoubleAttributes,
            _ => Feature::IntegerAttributes,
        })?;
        let mut vector = [0.0, 0.0, 0.0, 1.0];
        let numbers = value.to_numbers();
        let column = &numbers[column * given.rows..][..given.rows];
        vector.iter_mut().skip(first_row).zip(column).for_each(|(place, number)| *place = *number);
        Ok(Source::Constant(vector))
    }

    /// Adds its source to that of another input of its location.
    fn merge(self, own: &Source, shared: &mut Source) -> Result<(), Error> {
        match (own, shared) {
            (Source::Constant(own), Source::Constant(shared)) => {
                let rows = shared.iter_mut().zip(own).skip(self.first_row()).take(self.numbers.rows);
                rows.for_each(|(place, number)| *place = *number);
            }
            (
                Source::Stream { index, offset, format },
                Source::Stream { index: its_index, offset: its_offset, format: its_format },
            ) if index == its_index
                && offset == its_offset
                && *format == (AttributeFormat { rows: format.rows, ..*its_format }) =>
            {
                its_format.rows = its_format.rows.max(format.rows);
            }
            _ => return Err(self.not_side_by_side()),
        }
        Ok(())
    }

    fn location(self) -> u32 {
        self.variable.location as u32 + self.column as u32
    }

    /// A component is 32 bits.
    fn first_row(self) -> usize {
        self.variable.component as usize * 4 / self.numbers.scalar.size()
    }

    fn missing(self, offers: &[OfferedInput<'_>]) -> Error {
        let offered: Box<[Box<str>]> = offers.iter().map(|offer| offer.input.to_string().into()).collect();
        let known = quoted_list(offered.iter().map(Box::as_ref));
        let name = match self.column / self.numbers.columns {
            0 => self.variable.name.clone(),
            element => format!("{}[{element}]", self.variable.name),
        };
        Error::MissingAttribute { name: name.into(), known, offered }
    }

    fn not_side_by_side(self) -> Error {
        let Variable { name, component, location, .. } = self.variable;
        Error::from(Rule::SharedLocation)
            .with_detail(format!("{name:?} starts at component {component} of location {location}"))
    }
}

fn mismatch(variable: &Variable, given: impl std::fmt::Display) -> Error {
    Error::type_mismatch(variable.name(), variable.declaration(), given)
}
