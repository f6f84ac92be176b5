//! Abaqus's `.inp`, which CalculiX shares: the solid elements of a model, flat or as instances of parts.

mod assembly;
mod deck;
mod part;
mod placement;

use std::collections::HashMap;

use assembly::Assembly;
use deck::{Deck, Keyword, key};
use part::{Part, Section};
use placement::Placement;

use super::include::Spliced;
use super::scanner::{Line, is};
use super::source::Source;
use super::text::{quote, to_string};
use crate::error::Result;
use crate::material::Material;
use crate::mesh::VolumeMesh;

pub fn read(source: &Source) -> Result<VolumeMesh> {
    let spliced = Spliced::new(source, &deck::SYNTAX, deck::inclusion)?;
    let mut spare_runs = spliced.scanner().remaining() + 100_000;
    let deck = &mut Deck::new(spliced.scanner());
    let mut model = Model::default();
    while let Some(keyword) = deck.keyword() {
        let part = model.block.as_mut().map_or(&mut model.top, |block| &mut block.part);
        match keyword.name.as_slice() {
            b"NODE" => part.read_nodes(&keyword, &model.system, deck)?,
            b"ELEMENT" => part.read_elements(&keyword, deck)?,
            b"ELSET" => part.read_set(&keyword, deck, &mut spare_runs)?,
            b"SOLIDSECTION" => {
                let (set, material) = (keyword.required("ELSET")?, keyword.parameter("MATERIAL"));
                part.sections.push(Section { set, material, line: keyword.line });
            }
            b"SYSTEM" => model.system = placement::read_system(deck)?,
            b"PART" | b"INSTANCE" => model.open(keyword, deck)?,
            b"ENDPART" | b"ENDINSTANCE" => model.close(&keyword.line)?,
            b"ASSEMBLY" | b"ENDASSEMBLY" => model.is_in_assembly = keyword.name == b"ASSEMBLY",
            b"MATERIAL" | b"ELASTIC" | b"DENSITY" => model.materials.read(&keyword, deck),
            b"NGEN" | b"NFILL" | b"NCOPY" | b"NMAP" | b"ELGEN" | b"ELCOPY" | b"IMPORT" => {
                let name = to_string(&keyword.name);
                return Err(keyword
                    .line
                    .error(format_args!("*{name} is unsupported: list the mesh in full")));
            }
            _ => {}
        }
    }
    model.finish(&deck.place)
}

#[derive(Default)]
struct Model<'a> {
    /// What is defined outside any part or instance.
    top: Part<'a>,
    block: Option<Block<'a>>,
    parts: Vec<Block<'a>>,
    part_indices: HashMap<Vec<u8>, usize>,
    is_in_assembly: bool,
    has_instances: bool,
    /// The coordinate system that nodes are given in.
    system: Placement,
    materials: Materials,
    assembly: Assembly<'a>,
}

/// A part, or an instance, which starts as a copy of its part and may add to it.
struct Block<'a> {
    name: &'a [u8],
    part: Part<'a>,
    /// `None` for a part.
    placement: Option<Placement>,
    line: Line<'a>,
}

impl<'a> Model<'a> {
    fn open(&mut self, keyword: Keyword<'a>, deck: &mut Deck) -> Result<()> {
        self.check_closed(&keyword.line)?;
        let (name, line) = (keyword.required("NAME")?, keyword.line.clone());
        let mut block = Block { name, part: Part::default(), placement: None, line };
        if keyword.name == b"INSTANCE" {
            let name = keyword.required("PART")?;
            let missing =
                || keyword.line.error(format_args!("the part {} is not defined above", quote(name)));
            let part = &self.parts[*self.part_indices.get(&key(name)).ok_or_else(missing)?].part;
            self.assembly.charge(part.size(), &keyword.line)?;
            (block.part, block.placement) = (part.clone(), Some(placement::read_instance(deck)?));
            self.has_instances = true;
        }
        (self.block, self.system) = (Some(block), Placement::identity());
        Ok(())
    }

    fn close(&mut self, line: &Line) -> Result<()> {
        let block = self.block.take().ok_or_else(|| line.error("there is no part or instance to end"))?;
        self.system = Placement::identity();
        if let Some(placement) = &block.placement {
            return self.assembly.add(block.part, Some(block.name), placement, &block.line);
        }
        self.part_indices.insert(key(block.name), self.parts.len());
        self.parts.push(block);
        Ok(())
    }

    fn check_closed(&self, line: &Line) -> Result<()> {
        let Some(block) = &self.block else { return Ok(()) };
        let kind = if block.placement.is_some() { "INSTANCE" } else { "PART" };
        Err(line.error(format_args!("*END {kind} is missing for {}", quote(block.name))))
    }

    fn finish(mut self, end: &Line) -> Result<VolumeMesh> {
        self.check_closed(end)?;
        if self.is_in_assembly {
            return Err(end.error("the file ends before *END ASSEMBLY"));
        }
        // Meshers write parts without an assembly, to be imported where they stand.
        for block in self.parts.into_iter().filter(|_| !self.has_instances) {
            self.assembly.add(block.part, Some(block.name), &Placement::identity(), &block.line)?;
        }
        self.assembly.add(self.top, None, &Placement::identity(), end)?;
        self.assembly.finish(end, |name| self.materials.get(name))
    }
}

/// The materials that are linear and isotropic. No other is an error: the caller may bring their own.
#[derive(Default)]
struct Materials {
    indices: HashMap<Vec<u8>, usize>,
    /// `[E, ν]` and the density, where they are known.
    values: Vec<(Option<[f64; 2]>, Option<f64>)>,
}

impl Materials {
    fn read(&mut self, keyword: &Keyword, deck: &mut Deck) {
        if keyword.name == b"MATERIAL" {
            self.indices.insert(key(keyword.parameter("NAME").unwrap_or_default()), self.values.len());
            return self.values.push((None, None));
        }
        // Further rows are for higher temperatures.
        let (Some((elastic, density)), Some(row)) = (self.values.last_mut(), deck.row()) else { return };
        if keyword.name == b"DENSITY" {
            *density = row.numbers(0).ok().map(|[density]| density);
        } else if keyword.parameter("TYPE").is_none_or(|kind| is(kind, "ISO") || is(kind, "ISOTROPIC")) {
            *elastic = row.numbers(0).ok();
        }
    }

    fn get(&self, name: &[u8]) -> Option<Material> {
        let (elastic, density) = self.values[*self.indices.get(&key(name))?];
        let [young, poisson] = elastic?;
        Some(Material::corotated(young, poisson, density.unwrap_or(Material::default().density)))
    }
}
