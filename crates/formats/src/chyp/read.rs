//! Reading a file, and the files that it imports.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use reasoning::Equation;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Kind, Lexer, Token};
use super::wiring::Term;
use crate::error::{Fault, Lines, ReadError, ReadErrorKind, quote};
use crate::items::Items;
use crate::limits::{self, Size};
use crate::source::Source;

/// Boxes and wires in all terms together, with each use of a name counted in full. A proof holds
/// a copy of its graph for each step, so this is less than what other formats may hold.
const MOST_PARTS: usize = 4_000_000;
const MOST_NESTED_IMPORTS: usize = 64;
/// A file counts each time that it is imported, and a small one as if it had 4 kB.
const MOST_IMPORTED_BYTES: usize = 64_000_000;

/// Whether it is named like a Chyp file, or starts like one and is not named like a `.tg` file.
pub(crate) fn is_chyp(source: &Source) -> bool {
    let extension = Path::new(source.name()).extension().unwrap_or_default();
    let starts_like_one =
        || Lexer::new(source.bytes()).is_ok_and(|it| matches!(it.peek().text, "gen" | "import"));
    extension.eq_ignore_ascii_case("chyp")
        || !extension.eq_ignore_ascii_case("tg") && starts_like_one()
}

pub(crate) fn read(source: &Source, size: &mut Size) -> Result<Items, ReadError> {
    let mut reader = Reader {
        items: Items { operations: Vec::new(), definitions: Vec::new() },
        terms: FxHashMap::default(),
        rules: FxHashSet::default(),
        definitions: Vec::new(),
        all_definitions: Arc::default(),
        unreplaced: FxHashSet::default(),
        open: vec![(identity(Path::new(source.name())), source.name().to_owned())],
        imported: FxHashSet::default(),
        imported_bytes: 0,
        parts: 0,
        size: *size,
    };
    reader.read_file(source, String::new())?;
    reader.all_definitions.get_or_init(|| reader.definitions);
    *size = reader.size;
    Ok(reader.items)
}

/// What the files have declared so far, under their full names.
pub(super) struct Reader {
    pub(super) items: Items,
    pub(super) terms: FxHashMap<String, Term>,
    /// The rules and theorems.
    pub(super) rules: FxHashSet<String>,
    /// The rule of each `def`.
    pub(super) definitions: Vec<Equation>,
    /// The same once all is read, for the scripts to share.
    pub(super) all_definitions: Arc<OnceLock<Vec<Equation>>>,
    /// The names in the lists of imports that no `gen` or `def` has declared yet.
    pub(super) unreplaced: FxHashSet<String>,
    /// The files that are being read, each importing the next, with their names.
    open: Vec<(PathBuf, String)>,
    /// The files that were imported with nothing replaced, with their prefixes.
    imported: FxHashSet<(PathBuf, String)>,
    imported_bytes: usize,
    parts: usize,
    pub(super) size: Size,
}

/// One file, as it is being read.
pub(super) struct File<'r, 's> {
    pub(super) reader: &'r mut Reader,
    pub(super) source: &'s Source,
    pub(super) lexer: Lexer<'s>,
    pub(super) lines: Lines<'s>,
    /// What comes before each of its names: nothing, or names that each end in a dot.
    pub(super) prefix: String,
}

/// An `import`, once its statement is read.
struct Import {
    source: Source,
    identity: PathBuf,
    prefix: String,
    replaced: Vec<(String, Range<usize>)>,
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Reader {
    /// Counts boxes and wires before they are made.
    pub(super) fn spend(&mut self, parts: usize, span: Range<usize>) -> Result<(), Fault> {
        self.parts = self.parts.saturating_add(parts);
        limits::check(self.parts, MOST_PARTS, "boxes and wires", span)
    }

    fn read_file(&mut self, source: &Source, prefix: String) -> Result<(), ReadError> {
        let located = |fault: Fault| source.error(fault);
        let (lexer, mut lines) = (Lexer::new(source.bytes()).map_err(located)?, Lines::default());
        lines.enter(source.bytes());
        let mut file = File { reader: self, source, lexer, lines, prefix };
        while file.lexer.peek().kind != Kind::End {
            if !file.lexer.eat("import").map_err(located)? {
                file.statement().map_err(located)?;
            } else if let Some(import) = file.import().map_err(located)? {
                let reader = &mut *file.reader;
                reader.open.push((import.identity, import.source.name().to_owned()));
                reader.read_file(&import.source.decode()?, import.prefix)?;
                reader.open.pop();
                let mut replaced = import.replaced.into_iter();
                if let Some((_, span)) = replaced.find(|(it, _)| reader.unreplaced.contains(it)) {
                    let name = quote(&source.bytes()[span.clone()]);
                    let message = format!("the imported file has no generator {name} to replace");
                    return Err(located(Fault::new(ReadErrorKind::Undefined, span, message)));
                }
            }
        }
        Ok(())
    }
}

impl File<'_, '_> {
    pub(super) fn full_name(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    /// What follows `import`. `None` if the same has been imported before.
    fn import(&mut self) -> Result<Option<Import>, Fault> {
        let module = self.lexer.name("the name of a file, without `.chyp`")?;
        let mut prefix = self.prefix.clone();
        if self.lexer.eat("as")? {
            let name = self.lexer.name("a name")?;
            prefix = format!("{prefix}{}.", name.text);
            limits::check(prefix.len(), 1000, "bytes in the prefix of an import", name.span)?;
        }
        let mut replaced: Vec<(String, Range<usize>)> = Vec::new();
        if self.lexer.eat("(")? {
            while replaced.is_empty() || self.lexer.eat(",")? {
                let name = self.lexer.name("the name of a generator")?;
                self.lexer.expect("=")?;
                let (full, term) = (format!("{prefix}{}", name.text), self.whole_term()?);
                self.reader.spend(1 + full.len() / 16, name.span.clone())?;
                if *self.reader.terms.entry(full.clone()).or_insert_with(|| term.clone()) != term {
                    return Err(already("term", &full, name.span));
                }
                self.reader.unreplaced.insert(full.clone());
                replaced.push((full, name.span));
            }
            self.lexer.expect(")")?;
        }

        let path = self.path_of(module.text);
        let identity = identity(&path);
        self.check_nesting(&identity, &module)?;
        if replaced.is_empty() && !self.reader.imported.insert((identity.clone(), prefix.clone())) {
            return Ok(None);
        }
        let source = Source::open(&path).map_err(|error| {
            let message =
                format!("cannot import {}: {}", quote(module.text.as_bytes()), error.message());
            let help = format!("it should be the file {}", path.display());
            Fault::new(error.kind(), module.span.clone(), message).help(help)
        })?;
        self.reader.imported_bytes += source.bytes().len().max(4000);
        limits::check(
            self.reader.imported_bytes,
            MOST_IMPORTED_BYTES,
            "imported bytes",
            module.span,
        )?;
        Ok(Some(Import { source, identity, prefix, replaced }))
    }

    /// `a.b` is `a.b.chyp` beside this file if there is one, and otherwise `a/b.chyp`.
    fn path_of(&self, module: &str) -> PathBuf {
        let folder = Path::new(self.source.name()).parent().unwrap_or(Path::new(""));
        let beside = folder.join(format!("{module}.chyp"));
        if beside.exists() { beside } else { folder.join(module.replace('.', "/") + ".chyp") }
    }

    fn check_nesting(&self, identity: &Path, module: &Token<'_>) -> Result<(), Fault> {
        let (open, span) = (&self.reader.open, module.span.clone());
        let Some(first) = open.iter().position(|(path, _)| path == identity) else {
            return limits::check(open.len(), MOST_NESTED_IMPORTS, "nested imports", span);
        };
        let names: Vec<&str> =
            open[first..].iter().chain([&open[first]]).map(|it| &*it.1).collect();
        let message = format!("the imports form a cycle: {}", names.join(" imports "));
        Err(Fault::new(ReadErrorKind::Cycle, span, message))
    }
}

pub(super) fn already(what: &str, name: &str, span: Range<usize>) -> Fault {
    let message = format!("there is already a {what} {}", quote(name.as_bytes()));
    Fault::new(ReadErrorKind::Conflict, span, message)
}
