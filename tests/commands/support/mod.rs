//! A user's folder, and the processes that tests start in it. Every test crate and the benchmark
//! start the binary through this module.

pub mod front;
pub mod generated;
pub mod login;
pub mod pki;

use std::io::{BufRead, BufReader, Read};
use std::net::{TcpListener, TcpStream};
use std::path::PathBuf;
use std::process::{Child, ChildStderr, Command, Output, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use serde_json::Value;

/// One quick case for each of the five subclauses.
pub const FIVE: &str = "formation/annex-flow constituent/notification/all-settings \
                        tear-down/partner-groups/one unmark/accepted excluding-members/plain/member";

pub struct Folder(tempfile::TempDir);

/// A finished command.
pub struct Ran {
    pub code: i32,
    /// Its output and its error output.
    pub text: String,
    pub stdout: String,
    pub stderr: String,
}

/// A process that is killed when this is dropped.
pub struct Process(pub Child);

/// A reference GMS in a process of its own.
pub struct Gms {
    process: Process,
    errors: BufReader<ChildStderr>,
    pub port: u16,
    pub partner_ports: [u16; 2],
    /// The profile that it printed.
    pub profile: Value,
}

/// The binary of this build, or the one whose path is in the variable `GMS_BINARY`.
fn binary() -> String {
    let given = std::env::var_os("GMS_BINARY").map(|path| std::path::absolute(path).unwrap());
    given.map_or(env!("CARGO_BIN_EXE_gms-conformance").into(), |path| path.display().to_string())
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn set_profile(&self, profile: &Value) {
        self.write("gms.yaml", serde_yaml::to_string(profile).unwrap());
    }

    pub fn program(&self, name: &str, arguments: &str) -> Command {
        let mut command = Command::new(name);
        command
            .args(shlex::split(arguments).unwrap())
            .current_dir(self.0.path())
            .stdin(Stdio::null());
        command
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(&binary(), arguments);
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    pub fn results(&self) -> Value {
        serde_json::from_str(&self.read("reports/results.json")).unwrap()
    }

    pub fn cases(&self) -> Vec<Value> {
        self.results()["cases"].as_array().unwrap().clone()
    }

    /// Each case's id and verdict.
    pub fn verdicts(&self) -> Vec<(String, String)> {
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        self.cases().iter().map(|case| (text(&case["id"]), text(&case["verdict"]))).collect()
    }

    /// All four reports, after checking that those with a syntax are well-formed.
    pub fn reports(&self) -> String {
        roxmltree::Document::parse(&self.read("reports/junit.xml")).unwrap();
        assert_eq!(self.results()["format"], 1);
        ["junit.xml", "results.json", "report.html", "summary.md"]
            .map(|name| self.read(&format!("reports/{name}")))
            .concat()
    }

    /// Starts a reference GMS, and writes its profile as `gms.yaml`.
    pub fn serve(&self, arguments: &str) -> Gms {
        self.serve_with(arguments, |_, port| format!("http://127.0.0.1:{port}/path"))
    }

    /// The same, with SIP for the GMS and both partners.
    pub fn serve_with_sip(&self, arguments: &str) -> Gms {
        let [first, second] = [free_port(), free_port()];
        self.serve(&format!(
            "--partner-sip 127.0.0.1:{first} --partner-sip 127.0.0.1:{second} {arguments}"
        ))
    }

    /// `partner` gives the value of `--partner` for an index and a free port.
    pub fn serve_with(&self, arguments: &str, partner: impl Fn(usize, u16) -> String) -> Gms {
        let (port, partner_ports) = (free_port(), [free_port(), free_port()]);
        let [first, second] = [0, 1].map(|index| partner(index, partner_ports[index]));
        let file = format!("served-{port}.yaml");
        let patience = if arguments.contains("--peer-timeout") { "" } else { "--peer-timeout 3s" };
        let mut command = self.command(&format!(
            "serve --listen 127.0.0.1:{port} --partner {first} --partner {second} {patience} \
             --write-profile {file} {arguments}"
        ));
        let mut process =
            Process(command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap());
        let mut errors = BufReader::new(process.0.stderr.take().unwrap());
        let mut line = String::new();
        errors.read_line(&mut line).unwrap();
        assert!(line.starts_with("listening on"), "{line}");
        let profile: Value = serde_yaml::from_str(&self.read(&file)).unwrap();
        self.set_profile(&profile);
        Gms { process, errors, port, partner_ports, profile }
    }
}

impl Gms {
    /// Stops it, and returns how many documents it still held.
    pub fn stop(mut self) -> usize {
        self.process.signal("TERM");
        let mut text = String::new();
        self.errors.read_to_string(&mut text).unwrap();
        let count = text.lines().find_map(|line| line.strip_suffix(" documents left"));
        count.unwrap_or_else(|| panic!("{text}")).parse().unwrap()
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Self {
            code: output.status.code().unwrap_or(-1),
            text: format!("{stdout}{stderr}"),
            stdout,
            stderr,
        }
    }
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.text.contains(words), "no `{words}` in:\n{}", self.text);
        self
    }
}

impl Process {
    pub fn signal(&self, name: &str) {
        Command::new("sh").args(["-c", &format!("kill -{name} {}", self.0.id())]).status().unwrap();
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        self.0.wait().unwrap().code()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A port that nothing listens on. It lies below those that the system hands out, so that no
/// outgoing connection takes it meanwhile.
pub fn free_port() -> u16 {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    let candidate = |_| {
        (12_000 + (std::process::id() * 613 + NEXT.fetch_add(1, Ordering::Relaxed)) % 18_000) as u16
    };
    (0..1000).map(candidate).find(|port| TcpListener::bind(("127.0.0.1", *port)).is_ok()).unwrap()
}

#[track_caller]
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    for _ in 0..3000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    panic!("waited in vain until {what}");
}

pub fn wait_for_port(port: u16) {
    wait_until(&format!("port {port} listens"), || TcpStream::connect(("127.0.0.1", port)).is_ok());
}
