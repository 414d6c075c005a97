//! The source keeps the order of modules that `docs/architecture.md` gives.

use std::fs;

/// The names in the first column of the table that begins with `heading`.
fn documented(heading: &str) -> Vec<String> {
    let text = fs::read_to_string("docs/architecture.md").unwrap();
    let rows = text.lines().skip_while(|line| !line.starts_with(heading));
    let cells = rows.map_while(|line| line.split('|').nth(1));
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(String::from).collect()
}

/// Each path that `text` names from `crate` or `super`, as its segments from the crate's root.
fn paths_in(text: &str, module: &[&str]) -> Vec<Vec<String>> {
    let code: Vec<&str> = text.lines().map(|line| line.split("//").next().unwrap()).collect();
    let code = code
        .join(" ")
        .replace("::", " : ")
        .replace('{', " { ")
        .replace('}', " } ")
        .replace(',', " , ");
    let words: Vec<&str> = code
        .split(|c: char| !c.is_alphanumeric() && !"_:{},".contains(c))
        .filter(|word| !word.is_empty())
        .collect();
    let mut paths = Vec::new();
    for start in 1..words.len() - 1 {
        if !["crate", "super"].contains(&words[start])
            || words[start - 1] == ":"
            || words[start + 1] != ":"
        {
            continue;
        }
        let mut path: Vec<String> = module.iter().map(|part| part.to_string()).collect();
        let mut groups: Vec<usize> = Vec::new();
        for pair in words[start..].windows(2) {
            match pair[0] {
                "crate" => path.clear(),
                "super" => _ = path.pop(),
                ":" => continue,
                "{" => groups.push(path.len()),
                "," => path.truncate(groups[groups.len() - 1]),
                "}" => _ = groups.pop(),
                name => paths.push([&path[..], &[name.to_owned()]].concat()),
            }
            if pair[1] == ":" && !["crate", "super"].contains(&pair[0]) {
                path.push(pair[0].to_owned());
            } else if pair[1] != ":" && groups.is_empty() {
                break;
            }
        }
    }
    paths
}

/// Each import by a child of `parent` of a child that `order` puts after it. Tests may import anything.
fn imports_against(source: &str, order: &[String], parent: &[&str]) -> Vec<String> {
    let mut faults = Vec::new();
    for file in glob::glob(&format!("{source}/**/*.rs")).unwrap().flatten() {
        let stem = file.strip_prefix(source).unwrap().with_extension("");
        let module: Vec<&str> =
            stem.iter().flat_map(|part| part.to_str()).filter(|&part| part != "mod").collect();
        let Some(&[own, ..]) = module.strip_prefix(parent) else { continue };
        if module.contains(&"tests") || ["lib", "main"].contains(&own) {
            continue;
        }
        let place = order
            .iter()
            .position(|name| name == own)
            .unwrap_or_else(|| panic!("{own} is not in the table"));
        let text = fs::read_to_string(&file).unwrap();
        for path in paths_in(text.split("mod tests {").next().unwrap(), &module) {
            if path.len() == parent.len() + 1
                && path[..parent.len()] == *parent
                && order[place + 1..].contains(&path[parent.len()])
            {
                faults.push(format!("{} imports {}", file.display(), path.join("::")));
            }
        }
    }
    faults
}

#[test]
fn a_module_imports_only_those_above_it_in_the_documented_order() {
    for (source, heading, parent) in [
        ("crates/levels/src", "| Module of `rescue-levels` |", &[][..]),
        ("src", "| Module of the root |", &[]),
        ("src", "| Part of `game` |", &["game"]),
    ] {
        let mut order = documented(heading);
        order.retain(|name| parent.first() != Some(&name.as_str()));
        assert_eq!(imports_against(source, &order, parent), [""; 0]);
        order.reverse();
        assert!(imports_against(source, &order, parent).len() > 20, "the imports were not found");
    }
}
