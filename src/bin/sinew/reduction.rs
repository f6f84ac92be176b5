//! What scenes and `cook` share of reducing an asset: the methods' names, recordings, and a progress bar.

use std::io::Read;
use std::path::Path;

use indicatif::{ProgressBar, ProgressFinish};
use sinew::limits::{MAX_FILE_BYTES, MAX_POSES};
use sinew::{Asset, Progress, ReductionDesc, ReductionMethod, VolumeMesh};

use crate::failure::{Failure, Result};

pub const METHODS: &[(&str, ReductionMethod)] = &[
    ("auto", ReductionMethod::Auto),
    ("polynomial", ReductionMethod::Polynomial),
    ("cubature", ReductionMethod::Cubature),
];

const NOT_A_TRACE: &str =
    "is not a trace of `sinew run --trace`: a NumPy array of doubles, frames × points × 3";

/// The bar shows only on a terminal.
pub fn reduce(asset: &Asset, mut desc: ReductionDesc) -> sinew::Result<Asset> {
    let bar = ProgressBar::new(100).with_finish(ProgressFinish::AndClear);
    desc.progress = Some(Progress::new(move |share| {
        bar.set_position((100.0 * share) as u64);
        true
    }));
    asset.reduced(&desc)
}

/// The frames of a trace, as poses. The body must have been the first of its scene.
pub fn read_recording(path: &Path, cells: &VolumeMesh) -> Result<Vec<Vec<[f64; 3]>>> {
    let (refuse, mut bytes) = (|problem: String| Failure::in_file(path, problem), Vec::new());
    let unreadable = |error: std::io::Error| refuse(format!("cannot be read: {error}"));
    let about = std::fs::metadata(path).map_err(unreadable)?;
    if !about.is_file() || about.len() > MAX_FILE_BYTES as u64 {
        return Err(refuse(format!("must be a regular file of at most {MAX_FILE_BYTES} bytes")));
    }
    std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)).map_err(unreadable)?;
    let (([frames, points], numbers), used) =
        (parse(&bytes).ok_or_else(|| refuse(NOT_A_TRACE.into()))?, cells.used_nodes());
    if points < used.len() {
        return Err(refuse(format!(
            "has {points} points, and the mesh has {}: record it with the same mesh",
            used.len()
        )));
    } else if frames > MAX_POSES {
        return Err(refuse(format!("has {frames} frames, past the limit of {MAX_POSES}")));
    }
    let pose = |frame: &[[u8; 8]]| {
        let mut pose = cells.nodes().to_vec();
        used.iter()
            .zip(frame.as_chunks::<3>().0)
            .for_each(|(&node, point)| pose[node as usize] = point.map(f64::from_le_bytes));
        pose
    };
    Ok(numbers.chunks(3 * points).map(pose).collect())
}

/// The counts of frames and of points, and the numbers.
fn parse(bytes: &[u8]) -> Option<([usize; 2], &[[u8; 8]])> {
    let (length, rest) = bytes.strip_prefix(b"\x93NUMPY\x01\x00")?.split_first_chunk()?;
    let (header, data) = rest.split_at_checked(u16::from_le_bytes(*length).into())?;
    let header = str::from_utf8(header).ok()?.replace(' ', "");
    let shape =
        header.split_once("'shape':(")?.1.split_once(')')?.0.split(',').map(|count| count.parse().ok());
    let [frames, points, 3]: [usize; 3] = shape.collect::<Option<Vec<_>>>()?.try_into().ok()? else {
        return None;
    };
    let is_plain = header.contains("'descr':'<f8'") && header.contains("'fortran_order':False");
    (is_plain && frames.checked_mul(points)?.checked_mul(24)? == data.len())
        .then_some(([frames, points], data.as_chunks().0))
}
