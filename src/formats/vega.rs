//! Vega FEM's `.veg`: TetGen's two tables under keywords, then materials, element sets, and regions that
//! give a set a material.

use std::collections::HashMap;

use super::include::{Inclusion, Spliced};
use super::scanner::{Line, Scanner, is};
use super::source::Source;
use super::tables::{self, Numbering, SYNTAX};
use super::text::{self, quote};
use crate::error::Result;
use crate::limits::MAX_ELEMENTS;
use crate::material::{Material, MaterialModel};
use crate::mesh::{Region, VolumeMesh};

pub fn read(source: &Source) -> Result<VolumeMesh> {
    let spliced = Spliced::new(source, &SYNTAX, included_name)?;
    let scanner = &mut spliced.scanner();
    let mut definitions = Definitions::new();

    definitions.read_up_to(Some("*VERTICES"), scanner)?;
    let nodes = tables::read_nodes(scanner)?;
    definitions.read_up_to(Some("*ELEMENTS"), scanner)?;
    let (mesh, elements) = read_elements(scanner, nodes)?;
    definitions.elements = Some(elements);
    definitions.read_up_to(None, scanner)?;
    definitions.apply(mesh)
}

fn included_name(mut line: Line<'_>) -> Result<Option<Inclusion<'_>>> {
    let includes = line.next_word().is_some_and(|word| is(word, "*INCLUDE"));
    includes.then(|| line.name("the name of the file to include").map(Inclusion::InPlace)).transpose()
}

fn read_elements(scanner: &mut Scanner, nodes: tables::Nodes) -> Result<(VolumeMesh, Numbering)> {
    let mut line = scanner.line("the element type")?;
    let kind = line.name("the element type")?;
    if is(kind, "TET") || is(kind, "TETS") {
        let tets = tables::read_elements(scanner, nodes.numbering)?;
        Ok((VolumeMesh::new(nodes.positions, tets.corners, Vec::new())?, tets.numbering))
    } else if is(kind, "CUBIC") {
        let hexes = tables::read_elements(scanner, nodes.numbering)?;
        Ok((VolumeMesh::new(nodes.positions, Vec::new(), hexes.corners)?, hexes.numbering))
    } else {
        Err(line.unexpected("the element type TET or CUBIC", kind))
    }
}

/// The materials, sets and regions of a file.
struct Definitions<'a> {
    /// Known once the elements are read.
    elements: Option<Numbering>,
    materials: Named<Material>,
    sets: Named<Set<'a>>,
    /// Indices of a set and of its material.
    regions: Vec<(usize, usize)>,
}

struct Set<'a> {
    name: &'a [u8],
    members: Vec<u32>,
}

/// The set that every file has without defining it. It has the index 0.
const ALL_ELEMENTS: &[u8] = b"allElements";

impl<'a> Definitions<'a> {
    fn new() -> Self {
        let mut sets = Named::new("set");
        sets.indices.insert(ALL_ELEMENTS.to_vec(), 0);
        sets.items.push(Set { name: ALL_ELEMENTS, members: Vec::new() });
        Self { elements: None, materials: Named::new("material"), sets, regions: Vec::new() }
    }

    /// Reads definitions until it has passed the keyword `stop`, or with `None` to the end of the file.
    fn read_up_to(&mut self, stop: Option<&str>, scanner: &mut Scanner<'a>) -> Result<()> {
        let mut next = scanner.next();
        while let Some(mut line) = next {
            let keyword = line.word("a keyword")?;
            if let Some(stop) = stop.filter(|stop| is(keyword, stop)) {
                return line.end(stop);
            }
            if let Some(elements) = self.elements.filter(|_| is(keyword, "*SET")) {
                next = self.read_set(line, elements, scanner)?;
                continue;
            }
            if is(keyword, "*MATERIAL") {
                let name = line.name("the material's name")?;
                let material = read_material(scanner.line("the material's values")?)?;
                self.materials.define(&line, name, material)?;
            } else if is(keyword, "*REGION") {
                line.end("*REGION")?;
                self.read_region(scanner.line("the region's set and material")?)?;
            } else {
                let expected = stop.unwrap_or("*MATERIAL, *SET or *REGION");
                let is_row = keyword.iter().all(u8::is_ascii_digit) && stop != Some("*VERTICES");
                let hint = if is_row { " (are there more rows than the header declares?)" } else { "" };
                return Err(line.unexpected(format_args!("{expected}{hint}"), keyword));
            }
            next = scanner.next();
        }
        stop.map_or(Ok(()), |stop| Err(scanner.error(format_args!("the file ends before {stop}"))))
    }

    /// Reads a set, and returns the line that ends it by starting with a keyword.
    fn read_set(
        &mut self,
        mut title: Line<'a>,
        elements: Numbering,
        scanner: &mut Scanner<'a>,
    ) -> Result<Option<Line<'a>>> {
        let name = title.name("the set's name")?;
        let mut members = Vec::new();
        let mut next = Some(scanner.line("the set's elements")?);
        let lists_members = |line: &mut Line| line.clone().next_word().is_some_and(|word| word[0] != b'*');
        while let Some(mut line) = next.take_if(lists_members) {
            while line.has_word() {
                if members.len() == MAX_ELEMENTS {
                    return Err(line.past_limit("the size of the set", MAX_ELEMENTS));
                }
                members.push(elements.index(&mut line, "an element")?);
            }
            next = scanner.next();
        }
        self.sets.define(&title, name, Set { name, members })?;
        Ok(next)
    }

    fn read_region(&mut self, mut line: Line) -> Result<()> {
        let both = line.name("the region's set")?;
        let comma = both.iter().position(|&byte| byte == b',');
        let comma = comma.ok_or_else(|| line.unexpected("a set, a comma and a material", both))?;
        if self.regions.len() == MAX_ELEMENTS {
            return Err(line.past_limit("the number of regions", MAX_ELEMENTS));
        }
        let (set, material) = (&both[..comma], &both[comma + 1..]);
        self.regions.push((self.sets.find(&line, set)?, self.materials.find(&line, material)?));
        Ok(())
    }

    /// Gives each element the last region that holds it, and drops the regions that are left empty.
    fn apply(mut self, mesh: VolumeMesh) -> Result<VolumeMesh> {
        const NONE: u32 = u32::MAX;
        let mut owners = vec![NONE; mesh.element_count()];
        self.sets.items[0].members = (0..owners.len() as u32).collect();

        // Going backwards, a set has nothing left to claim after its first use. So taking its members
        // keeps the work linear however many regions name it.
        let mut regions = Vec::new();
        for &(set, material) in self.regions.iter().rev() {
            let set = &mut self.sets.items[set];
            let mut members = std::mem::take(&mut set.members);
            members.retain(|&element| owners[element as usize] == NONE);
            if !members.is_empty() {
                members.iter().for_each(|&element| owners[element as usize] = regions.len() as u32);
                let name = text::to_string(set.name).into_owned();
                regions.push(Region { name, material: Some(self.materials.items[material]) });
            }
        }
        regions.reverse();

        let named = regions.len() as u32;
        if owners.contains(&NONE) {
            // Vega gives such elements the file's last material.
            regions.push(Region { name: String::new(), material: self.materials.items.last().copied() });
        }
        for owner in &mut owners {
            *owner = if *owner == NONE { named } else { named - 1 - *owner };
        }
        mesh.with_named_regions(owners, regions)
    }
}

/// Definitions in the file's order, found by name. As in Vega, white space in a name does not count.
struct Named<Item> {
    noun: &'static str,
    items: Vec<Item>,
    indices: HashMap<Vec<u8>, usize>,
}

impl<Item> Named<Item> {
    fn new(noun: &'static str) -> Self {
        Self { noun, items: Vec::new(), indices: HashMap::new() }
    }

    fn define(&mut self, line: &Line, name: &[u8], item: Item) -> Result<()> {
        if self.items.len() > MAX_ELEMENTS {
            return Err(line.past_limit(format_args!("the number of {}s", self.noun), MAX_ELEMENTS));
        }
        if self.indices.insert(Self::key(name), self.items.len()).is_some() {
            return Err(line.error(format_args!("the {} {} is already defined", self.noun, quote(name))));
        }
        self.items.push(item);
        Ok(())
    }

    fn find(&self, line: &Line, name: &[u8]) -> Result<usize> {
        self.indices.get(&Self::key(name)).copied().ok_or_else(|| {
            line.error(format_args!("no {} {} is defined above", self.noun, quote(name.trim_ascii())))
        })
    }

    fn key(name: &[u8]) -> Vec<u8> {
        name.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect()
    }
}

/// Each orthotropic model's keyword, its count of Poisson's ratios, and its count of values after those.
const ORTHOTROPIC_MODELS: [(&str, usize, usize); 7] = [
    ("ORTHOTROPIC", 3, 12),
    ("ORTHOTROPIC_N3G3R9", 3, 12),
    ("ORTHOTROPIC_N3G3", 3, 3),
    ("ORTHOTROPIC_N1G1R9", 1, 10),
    ("ORTHOTROPIC_N1G1", 1, 1),
    ("ORTHOTROPIC_N1R9", 1, 9),
    ("ORTHOTROPIC_N1", 1, 0),
];

/// Reads `model, density, values...` as an isotropic material.
///
/// The ranges are not checked here: a material that the caller replaces must not cost them the mesh.
fn read_material(mut line: Line) -> Result<Material> {
    let model = line.word("the material's model")?;
    let orthotropic = ORTHOTROPIC_MODELS.iter().find(|(keyword, ..)| is(model, keyword));
    if !is(model, "ENU") && !is(model, "MOONEYRIVLIN") && orthotropic.is_none() {
        return Err(line.unexpected("the model ENU, MOONEYRIVLIN or ORTHOTROPIC", model));
    }
    let density = line.real("the density")?;
    let ((young, poisson), second_invariant) = match orthotropic {
        Some(&(_, ratios, unused)) => (read_orthotropic(&mut line, ratios, unused)?, None),
        None if is(model, "ENU") => ((line.real("Young's modulus")?, line.real("Poisson's ratio")?), None),
        None => read_mooney_rivlin(&mut line).map(|(moduli, share)| (moduli, Some(share)))?,
    };
    line.end("the material's values")?;
    if !(young.is_finite() && poisson.is_finite()) {
        return Err(line.error("these values give no finite Young's modulus and Poisson's ratio"));
    }
    let plain = Material::corotated(young, poisson, density);
    let rubber = second_invariant.map(|second_invariant| Material {
        model: MaterialModel::MooneyRivlin,
        second_invariant,
        ..plain
    });
    Ok(rubber.filter(|rubber| rubber.check().is_ok()).unwrap_or(plain))
}

/// The `(E, ν)` that the energy `μ₁₀ (Ī₁ - 3) + μ₀₁ (Ī₂ - 3) + v₁ (J - 1)²` has at small strain, and `μ₀₁`'s share.
fn read_mooney_rivlin(line: &mut Line) -> Result<((f64, f64), f64)> {
    let second = 2.0 * line.real("mu01")?;
    let shear = second + 2.0 * line.real("mu10")?;
    let bulk = 2.0 * line.real("v1")?;
    let sum = 3.0 * bulk + shear;
    Ok(((9.0 * bulk * shear / sum, (3.0 * bulk - 2.0 * shear) / (2.0 * sum)), second / shear))
}

/// The geometric mean of `E₁, E₂, E₃`, and the mean `ν` of Vega's relation `νᵢⱼ = ν √(Eᵢ/Eⱼ)`.
fn read_orthotropic(line: &mut Line, ratios: usize, unused: usize) -> Result<(f64, f64)> {
    let young = [line.real("E1")?, line.real("E2")?, line.real("E3")?];
    let mut poisson = 0.0;
    for axis in 0..ratios {
        let scale = if ratios == 1 { 1.0 } else { (young[(axis + 1) % 3] / young[axis]).sqrt() };
        poisson += line.real("a Poisson's ratio")? * scale / ratios as f64;
    }
    for _ in 0..unused {
        line.real("a shear modulus or an entry of the rotation")?;
    }
    Ok((young.iter().product::<f64>().cbrt(), poisson))
}
