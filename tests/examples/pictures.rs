//! Draws the pictures of the docs again. It needs Graphviz.

use std::error::Error;
use std::fs;
use std::process::Command;

use tgdpo_tests::{folder, pictures, stamp};

fn main() -> Result<(), Box<dyn Error>> {
    for [name, description, dot] in pictures()? {
        let path = folder().join(name);
        fs::write(path.with_extension("dot"), &dot)?;
        let drawn = Command::new("dot")
            .args(["-Tsvg", "-Gbgcolor=transparent"])
            .arg(path.with_extension("dot"))
            .output();
        let drawn = drawn.map_err(|error| format!("cannot run Graphviz's `dot`: {error}"))?;
        if !drawn.status.success() || !drawn.stderr.is_empty() {
            return Err(
                format!("{}: {}", path.display(), String::from_utf8_lossy(&drawn.stderr)).into()
            );
        }
        fs::write(
            path.with_extension("svg"),
            for_rustdoc(&String::from_utf8(drawn.stdout)?, &description, &dot),
        )?;
    }
    Ok(())
}

/// An SVG that can stand inline in Markdown and takes the colour of the page's text. As a file of
/// its own it is black on white.
fn for_rustdoc(svg: &str, description: &str, dot: &str) -> String {
    let mut lines = svg.lines().skip_while(|line| !line.starts_with("<svg"));
    let size = lines.next().unwrap_or_default();
    let view = lines.next().and_then(|line| line.split(" xmlns").next()).unwrap_or_default();
    // The ids would clash between the pictures of one page, and the titles are only DOT names.
    let body = lines.filter(|line| !line.starts_with("<!--") && !line.starts_with("<title>")).map(
        |line| {
            let group = line.strip_prefix("<g id=").and_then(|rest| rest.split_once(' '));
            group.map_or(line.to_owned(), |(_, rest)| {
                format!("<g {}", rest.split_once(' ').map_or(">", |(_, rest)| rest))
            })
        },
    );
    let body: String =
        body.map(|line| line.replace("\"black\"", "\"currentColor\"") + "\n").collect();
    let attributes = format!(
        "xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" aria-label=\"{}\" fill=\"currentColor\" \
         style=\"max-width:100%;height:auto;margin:0 1em;vertical-align:middle\"",
        description.replace('>', "&gt;")
    );
    format!(
        "{size}{view} {attributes}>\n<style>svg:root {{ background: white }}</style>\n{}\n{body}",
        stamp(dot)
    )
}
