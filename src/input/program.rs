//! Reads what a user's program prints.

use std::io;
use std::pin::pin;
use std::process::Stdio;
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncReadExt, AsyncWriteExt};

use super::scalar::Text;

/// How much of a program's error output is looked at.
const MOST_ERRORS: u64 = 64 * 1024;

/// How long the pipes are still read after the program has ended. All that it wrote is in them by
/// then, but they stay open if it has started another program, such as an agent.
const LAST_READ: Duration = Duration::from_millis(100);

/// Runs a program without a shell, until it exits or has printed `most` bytes. Of its error output,
/// one line is passed on if it fails.
pub async fn output_of(
    words: &[Text],
    variables: &[(&str, &str)],
    most: u64,
) -> Result<String, String> {
    output_for("", words, variables, most).await
}

/// The same, with a text on the program's input.
pub async fn output_for(
    input: &str,
    words: &[Text],
    variables: &[(&str, &str)],
    most: u64,
) -> Result<String, String> {
    let (program, arguments) = words.split_first().ok_or("no program is named")?;
    let failure = |error: io::Error| format!("cannot run {program}: {error}");
    let mut child = tokio::process::Command::new(&**program)
        .args(arguments.iter().map(|word| &**word))
        .envs(variables.iter().copied())
        .stdin(if input.is_empty() { Stdio::null() } else { Stdio::piped() })
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .kill_on_drop(true)
        .spawn()
        .map_err(failure)?;
    let pipes = child.stdout.take().zip(child.stderr.take());
    let (mut stdout, mut stderr) =
        pipes.ok_or_else(|| failure(io::ErrorKind::BrokenPipe.into()))?;
    let stdin = child.stdin.take();
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let status = {
        let reading_output = async {
            read_start(&mut stdout, most, &mut output).await.map_err(failure)?;
            match output.len() as u64 == most {
                true => Err(format!("{program} prints more than the limit of {} KiB", most / 1024)),
                false => Ok(()),
            }
        };
        let reading_errors = async {
            read_start(&mut stderr, MOST_ERRORS, &mut errors).await.map_err(failure)?;
            discard(&mut stderr).await;
            Ok(())
        };
        let feeding = async {
            if let Some(mut stdin) = stdin {
                // A program need not read its input. Its exit status tells how it went.
                let _ = stdin.write_all(input.as_bytes()).await;
            }
            Ok(())
        };
        let mut piping = pin!(async { tokio::try_join!(reading_output, reading_errors, feeding) });
        tokio::select! {
            piped = &mut piping => {
                piped?;
                child.wait().await
            }
            status = child.wait() => {
                tokio::time::timeout(LAST_READ, piping).await.ok().transpose()?;
                status
            }
        }
    };
    // An agent that writes to a closed pipe would be ended by the system.
    tokio::spawn(async { tokio::join!(discard(stdout), discard(stderr)) });
    match status.map_err(failure)? {
        status if status.success() => Ok(String::from_utf8_lossy(&output).into_owned()),
        status => {
            let said =
                String::from_utf8_lossy(&errors).lines().last().map(|line| format!(": {line}"));
            Err(format!("{program} ended with {status}{}", said.unwrap_or_default()))
        }
    }
}

/// What has been read stays in `bytes` if this is cancelled.
async fn read_start(
    pipe: impl AsyncRead + Unpin,
    most: u64,
    bytes: &mut Vec<u8>,
) -> io::Result<()> {
    let mut start = pipe.take(most);
    while start.read_buf(bytes).await? > 0 {}
    Ok(())
}

async fn discard(mut pipe: impl AsyncRead + Unpin) {
    let _ = tokio::io::copy(&mut pipe, &mut tokio::io::sink()).await;
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    async fn shell(script: &str) -> Result<String, String> {
        output_of(&["sh", "-c", script].map(|it| Text(it.into())), &[("WORD", "a b")], 1024).await
    }

    #[tokio::test]
    async fn output_is_bounded_and_a_failure_has_its_cause() {
        assert_eq!(
            shell("head -c 200000 /dev/zero >&2; echo \"$WORD\"").await.as_deref(),
            Ok("a b\n")
        );
        assert!(shell("head -c 200000 /dev/zero").await.unwrap_err().contains("limit of 1 KiB"));
        assert!(shell("echo one >&2; echo two >&2; exit 3").await.unwrap_err().ends_with("3: two"));
    }
}
