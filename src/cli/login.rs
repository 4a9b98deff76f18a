//! `login`: gets a user's refresh token through their browser.

use std::process::{Command, Stdio};
use std::time::Duration;

use tokio::sync::mpsc;

use super::arguments::ProfileFile;
use super::failure::Failure;
use crate::client::{Login, LoginError};
use crate::report::{line, redacted_line};
use crate::results::Secrets;
use crate::terminal::{self, eprintln, println};

const PATIENCE: Duration = Duration::from_secs(600);

#[derive(Debug, clap::Args)]
#[command(after_help = "\
The user's token in the profile must be `oauth`, with a `refresh_token_file`. Where the browser is
on another machine, paste the URL that it ends at. BROWSER names the program to open the page with.

Examples:
  gms-conformance login owner
  gms-conformance login member --profile staging.yaml --no-browser")]
pub struct Args {
    /// A user of the profile: owner, member, outsider or administrator
    user: String,
    #[command(flatten)]
    profile: ProfileFile,
    /// Only print the URL of the page
    #[arg(long)]
    no_browser: bool,
}

pub async fn run(args: Args) -> Result<u8, Failure> {
    terminal::output_is_secondary();
    let profile = args.profile.load()?;
    let failure = |error| match error {
        LoginError::Profile(cause) => Failure::Input(cause),
        LoginError::Failed(cause) => {
            Failure::Surroundings(redacted_line(&cause, Secrets::of_process()))
        }
    };
    let mut login = Login::begin(&profile, &args.user).await.map_err(failure)?;
    println!("Log in as {} at this page:\n\n  {}\n", login.id, login.url);
    match login.needs_pasting() {
        Some(cause) => {
            println!(
                "Then paste the URL that the browser ends at, since {}.",
                line(&cause.to_string())
            )
        }
        None => println!(
            "If the browser then cannot reach {}, paste the URL that it ends at.",
            login.redirect_uri
        ),
    }
    if !args.no_browser {
        open_in_browser(login.url.as_str());
    }
    let code = tokio::time::timeout(PATIENCE, code_from(&mut login)).await;
    let code = code.unwrap_or_else(|_| {
        Err(LoginError::Failed(format!(
            "nobody logged in within {}",
            humantime::format_duration(PATIENCE)
        )))
    });
    let code = code.map_err(failure)?;
    if let Some(named) = login.finish(&code).await.map_err(failure)? {
        eprintln!("note: the token names {}, but the profile has {}", line(&named), login.id);
    }
    println!("Logged in. The refresh token is in {}.", login.file.display());
    Ok(0)
}

/// The authorization code, from the browser or from the keyboard.
async fn code_from(login: &mut Login<'_>) -> Result<String, LoginError> {
    let (sender, mut lines) = mpsc::channel(1);
    // Reading the keyboard cannot be cancelled, so it has a thread that nobody waits for.
    std::thread::spawn(move || {
        std::io::stdin().lines().map_while(Result::ok).try_for_each(|it| sender.blocking_send(it))
    });
    loop {
        let outcome = tokio::select! {
            Some(outcome) = login.redirected() => outcome,
            Some(text) = lines.recv() => match login.pasted(&text) {
                Some(outcome) => outcome,
                None if text.trim().is_empty() => continue,
                None => {
                    eprintln!("That URL lacks the `code` or the `state` of this login. Paste the whole of it.");
                    continue;
                }
            },
            else => return Err(LoginError::Failed("no URL of this login was pasted".into())),
        };
        return outcome.map_err(|denial| LoginError::Failed(denial.to_string()));
    }
}

/// Without a browser, the user has the printed URL.
fn open_in_browser(url: &str) {
    let usual: &[&str] = match std::env::consts::OS {
        "macos" => &["open"],
        "windows" => &["rundll32", "url.dll,FileProtocolHandler"],
        _ => &["xdg-open"],
    };
    let chosen = std::env::var("BROWSER").ok().and_then(|it| shlex::split(&it));
    let words = chosen.unwrap_or_else(|| usual.iter().map(ToString::to_string).collect());
    if let Some((program, arguments)) = words.split_first() {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .arg(url)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let _ = command.spawn();
    }
}
