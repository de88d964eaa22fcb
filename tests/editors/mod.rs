//! The plug-ins in real Neovim and real VS Code. The steps are in the Lua and JavaScript files beside this one.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use gramlens_grammar::{Code, Method};
use gramlens_syntax::DIALECTS;
use serde_json::{Value, json};

use crate::support::{BINARY, Run, Scratch, read, repository, run};

fn script(path: &str) -> PathBuf {
    repository().join("tests/editors").join(path)
}

/// Every server that a test starts has the test's folder in its command line.
fn assert_no_process_is_left(scratch: &Scratch) {
    let folder = scratch.path("").display().to_string();
    let left = || -> Vec<String> {
        let all = scratch.run("ps", &["-A", "-ww", "-o", "args"]).success();
        all.lines().filter(|line| line.contains(&folder)).map(str::to_owned).collect()
    };
    for _ in 0..600 {
        if left().is_empty() {
            return;
        }
        std::thread::sleep(Duration::from_millis(100));
    }
    panic!("these outlived their editor: {:#?}", left());
}

/// Runs a script with nothing set up but this command, which loads the plug-in.
fn neovim(load: &str, name: &str) -> Run {
    let scratch = Scratch::new();
    let folder = scratch.path("");
    std::fs::copy(BINARY, scratch.path("gramlens")).unwrap();
    let others = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths([folder.clone()].into_iter().chain(std::env::split_paths(&others))).unwrap();
    let mut command = Command::new("nvim");
    command.args(["--clean", "--headless", "-n", "--cmd", load, "-l"]).arg(script("neovim").join(name));
    command.envs(["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"].map(|name| (name, &folder)));
    command.env("PATH", path).env("LUA_PATH", script("neovim/?.lua")).env("REPOSITORY", repository());
    let resolved_as = run(command.current_dir(&folder), "");
    assert_no_process_is_left(&scratch);
    resolved_as
}

const ON_THE_RUNTIME_PATH: &str = "lua vim.opt.runtimepath:append(vim.env.REPOSITORY .. '/editors/nvim')";

/// As a plug-in manager does it.
const FROM_THE_ROOT: &str =
    "lua vim.opt.runtimepath:append(vim.env.REPOSITORY); vim.cmd.runtime('editors/nvim/plugin/gramlens.lua')";

#[test]
fn neovim_session() {
    neovim(ON_THE_RUNTIME_PATH, "session.lua").success();
}

#[test]
fn neovim_without_a_server() {
    neovim(FROM_THE_ROOT, "missing-server.lua").success();
}

#[test]
fn neovim_leaves_no_server_when_it_is_killed() {
    let resolved_as = neovim(FROM_THE_ROOT, "killed.lua");
    assert_eq!((resolved_as.status, resolved_as.stdout.as_str()), (-1, "attached"), "{}", resolved_as.stderr);
}

fn node(script: &Path, args: &[&Path]) {
    run(Command::new("node").arg(script).args(args), "").success();
}

#[test]
fn vscode_colours_and_snippets() {
    node(&script("vscode/dialects.mjs"), &[BINARY.as_ref()]);
}

#[test]
fn vscode_session() {
    vscode("session.mjs");
}

#[test]
fn vscode_for_a_newcomer() {
    vscode("newcomer.mjs");
}

fn vscode(name: &str) {
    let scratch = Scratch::new();
    let folder = scratch.path("");
    node(&repository().join("scripts/package-vscode"), &[BINARY.as_ref(), "--out".as_ref(), &folder]);
    let vsix = std::fs::read_dir(&folder).unwrap().next().expect("a package").unwrap().path();
    node(&script("vscode").join(name), &[&vsix, &folder]);
    assert_no_process_is_left(&scratch);
}

#[test]
fn the_plug_ins_list_what_the_server_has() {
    let manifest: Value = serde_json::from_str(&read("editors/vscode/package.json")).unwrap();
    let settings = &manifest["contributes"]["configuration"]["properties"];
    assert_eq!(manifest["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(settings["gramlens.methods"]["items"]["enum"], json!(Method::ALL.map(Method::name)));
    let codes: Vec<&str> = Code::ALL.iter().map(|code| code.name()).collect();
    assert_eq!(settings["gramlens.severity"]["propertyNames"]["enum"], json!(codes));
    // Defaults for several languages at once, as in `[a][b]`, do not reach an editor that opened before the extension loaded.
    let defaults = manifest["contributes"]["configurationDefaults"].as_object().unwrap();
    assert!(defaults.keys().all(|languages| !languages.contains("][")));

    let vscode = read("editors/vscode/package.json") + &read("editors/vscode/src/languages.ts");
    let neovim = read("editors/nvim/doc/gramlens.txt");
    for extension in DIALECTS.iter().flat_map(|dialect| dialect.extensions).map(|extension| format!(".{extension}")) {
        assert!(vscode.contains(&format!("\"{extension}\"")), "VS Code lacks {extension}");
        assert!(neovim.split_whitespace().any(|word| word == extension), "Neovim lacks {extension}");
    }
}
