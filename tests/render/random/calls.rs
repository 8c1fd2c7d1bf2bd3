//! The calls that a random program is made of.

use proptest::prelude::*;

use super::{COLUMNS, OBJECTS};

#[derive(Clone, Debug)]
pub enum Call {
    NewVertices(usize, Vec<u8>),
    WriteVertices(usize, usize, Vec<u8>),
    CopyVertices(usize, [usize; 2], usize, usize),
    MapVertices(usize, usize, u8),
    NewIndices(usize, Vec<u8>),
    WriteIndices(usize, usize, Vec<u8>),
    NewTexture(usize),
    WriteTexture(usize, [u32; 2], Vec<u8>),
    NewArray(usize, usize, Option<usize>),
    Push(usize, Vec<u8>),
    NextFrame(usize),
    NewStreamArray(usize, usize, Option<usize>),
    Change(Edit),
    /// Foreign code leaves every item of a context's state changed.
    Spoil(usize),
    /// Adds a draw to a list: its texture, its array, its range, its base vertex and its data.
    Record(usize, usize, usize, Option<[u32; 2]>, i32, u8),
    /// Gives a recorded draw new data, or else hides it.
    ChangeRecorded(usize, usize, Option<u8>),
    ClearList(usize),
    Compare,
    Pass(usize, Vec<Call>),
    /// In the pass that is running, or else in a compute pass of its own.
    Dispatch(Job),
    /// Always in a compute pass of its own.
    Compute(Job),
    // These do nothing outside a pass.
    Clear(u8),
    Replay(usize),
    SetPipeline(usize),
    SetTexture(usize),
    SetTint(usize, u8),
    SetScissor(Option<[u32; 2]>),
    SetTintByName(u8),
    SetClearArea(Option<[u32; 2]>),
    /// Moves the viewport by this many columns.
    MoveViewport(i8),
    Draw(usize, Option<[u32; 2]>, i32),
}

/// Calls that take ranges, run-time layouts or other forms of data.
#[derive(Clone, Debug)]
pub enum Edit {
    FillVertices(usize, [usize; 2], u8),
    GrowVertices(usize, usize),
    /// An array of the vertices from one on, with a run-time layout, and perhaps with indices that are a view.
    NewSlicedArray {
        at: usize,
        vertices: usize,
        first: usize,
        has_index_view: bool,
    },
    WriteViewedIndex(usize, usize, u8),
    ClearTexture(usize, u32, u8),
    WriteConverted(usize, u32, u8),
    WriteThroughBuffer(usize, u32, u8),
    /// Puts a view of the texture in its place.
    View(usize),
    /// Mirrors one target into another.
    Mirror(usize, usize),
    /// Runs a pass on a target of its own, with state that no other pass may inherit.
    RarePass(usize),
}

/// What a compute shader does to an object.
#[derive(Clone, Copy, Debug)]
pub enum Job {
    /// Moves each vertex one column to the right, and the last column to the first.
    Rotate(usize),
    /// Adds 1 to the texel that draws read.
    Brighten(usize),
}

pub fn calls() -> impl Strategy<Value = Vec<Call>> {
    use Call::*;
    use prop::collection::vec;
    use prop::option::weighted;
    // Mostly of the first context, so that most calls are valid.
    let object = || prop_oneof![6 => Just(0), 3 => Just(2), 1 => 0..OBJECTS];
    let columns = |len| vec(0..COLUMNS as u8, len);
    let small = || 0..5usize;
    let indices = |len| vec(prop_oneof![12 => 0..4u8, 1 => 0..9u8, 1 => Just(255)], len);
    let job = || prop_oneof![object().prop_map(Job::Rotate), object().prop_map(Job::Brighten)];
    let texel = || (object(), 0..3u32, any::<u8>());
    let edit = prop_oneof![
        (object(), [small(), small()], 0..COLUMNS as u8)
            .prop_map(|(at, range, value)| Edit::FillVertices(at, range, value)),
        (object(), 0..9usize).prop_map(|(at, len)| Edit::GrowVertices(at, len)),
        (object(), object(), 0..3usize, any::<bool>()).prop_map(|(at, vertices, first, has_index_view)| {
            Edit::NewSlicedArray { at, vertices, first, has_index_view }
        }),
        (object(), small(), 0..6u8).prop_map(|(at, index, value)| Edit::WriteViewedIndex(at, index, value)),
        texel().prop_map(|(at, x, value)| Edit::ClearTexture(at, x, value)),
        texel().prop_map(|(at, x, value)| Edit::WriteConverted(at, x, value)),
        texel().prop_map(|(at, x, value)| Edit::WriteThroughBuffer(at, x, value)),
        object().prop_map(Edit::View),
        (object(), object()).prop_map(|(from, to)| Edit::Mirror(from, to)),
        object().prop_map(Edit::RarePass),
    ];
    let single = prop_oneof![
        10 => edit.prop_map(Change),
        1 => any::<u8>().prop_map(SetTintByName),
        1 => weighted(0.5, [0..9u32, 0..9u32]).prop_map(SetClearArea),
        1 => (-3..4i8).prop_map(MoveViewport),
        3 => (object(), columns(0..5)).prop_map(|(at, data)| Push(at, data)),
        1 => object().prop_map(NextFrame),
        2 => (object(), object(), weighted(0.3, object())).prop_map(|(at, stream, indices)| NewStreamArray(at, stream, indices)),
        1 => object().prop_map(Spoil),
        1 => job().prop_map(Dispatch),
        2 => job().prop_map(Compute),
        1 => (object(), columns(0..9)).prop_map(|(at, data)| NewVertices(at, data)),
        2 => (object(), small(), columns(0..4)).prop_map(|(at, start, data)| WriteVertices(at, start, data)),
        1 => (object(), [0..2usize, small()], object(), small()).prop_map(|(from, range, to, start)| CopyVertices(from, range, to, start)),
        1 => (object(), small(), 0..COLUMNS as u8).prop_map(|(at, index, value)| MapVertices(at, index, value)),
        1 => (object(), indices(0..7)).prop_map(|(at, data)| NewIndices(at, data)),
        2 => (object(), small(), indices(0..3)).prop_map(|(at, start, data)| WriteIndices(at, start, data)),
        1 => object().prop_map(NewTexture),
        2 => (object(), [0..2u32, 1..3u32], vec(any::<u8>(), 1..3)).prop_map(|(at, span, data)| WriteTexture(at, span, data)),
        2 => (object(), object(), weighted(0.6, object())).prop_map(|(at, vertices, indices)| NewArray(at, vertices, indices)),
        8 => (object(), object(), object(), weighted(0.7, [0..2u32, 1..4u32]), prop_oneof![6 => Just(0), 1 => -1..3], 0..3u8)
            .prop_map(|(at, texture, array, range, base, shift)| Record(at, texture, array, range, base, shift)),
        2 => (object(), small(), weighted(0.5, 0..3u8)).prop_map(|(at, draw, shift)| ChangeRecorded(at, draw, shift)),
        1 => prop_oneof![1 => object().prop_map(ClearList), 2 => Just(Compare)],
        6 => object().prop_map(Replay),
        1 => any::<u8>().prop_map(Clear),
        2 => object().prop_map(SetPipeline),
        4 => object().prop_map(SetTexture),
        3 => (object(), any::<u8>()).prop_map(|(at, tint)| SetTint(at, tint)),
        1 => weighted(0.5, [0..9u32, 0..9u32]).prop_map(SetScissor),
        16 => (object(), weighted(0.6, [0..2u32, 1..6u32]), prop_oneof![4 => Just(0), 1 => -2..4]).prop_map(|(at, range, base)| Draw(at, range, base)),
    ];
    let nested = single.prop_recursive(2, 64, 12, move |inner| {
        (object(), any::<bool>(), vec(inner, 0..16)).prop_map(|(at, is_set_up, calls)| {
            Pass(at, [SetPipeline(at), SetTexture(at)].into_iter().filter(|_| is_set_up).chain(calls).collect())
        })
    });
    vec(nested, 1..40)
}
