//! What a double click opens on Windows. It runs `rescue-elite.exe`, which lies beside it, with no console.
//! One program cannot be both, since a terminal does not wait for a program that has no console.

#![windows_subsystem = "windows"]

#[cfg(windows)]
fn main() -> std::process::ExitCode {
    use std::os::windows::process::CommandExt;
    use std::process::{Command, ExitCode};
    use std::ptr::null_mut;

    use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW};
    use windows_sys::w;

    const CREATE_NO_WINDOW: u32 = 0x0800_0000;
    const MOST_LINES: usize = 12;

    let game = std::env::current_exe().unwrap_or_default().with_file_name("rescue-elite.exe");
    let arguments = std::env::args_os().skip(1);
    let ended = Command::new(&game)
        .env("NO_COLOR", "1")
        .arg("play")
        .args(arguments)
        .creation_flags(CREATE_NO_WINDOW)
        .output();
    let trouble = match ended {
        Ok(output) if output.status.success() => return ExitCode::SUCCESS,
        Ok(output) => {
            let said = String::from_utf8_lossy(&output.stderr);
            let lines: Vec<&str> = said.lines().collect();
            let last = lines[lines.len().saturating_sub(MOST_LINES)..].join("\n");
            format!("The game has stopped ({}).\n\n{last}", output.status)
        }
        Err(error) => format!(
            "{} cannot be started: {error}\n\nUnpack the whole archive first.",
            game.display()
        ),
    };
    let text: Vec<u16> = trouble.encode_utf16().chain([0]).collect();
    // SAFETY: both texts end in a zero, and outlive the call.
    unsafe { MessageBoxW(null_mut(), text.as_ptr(), w!("Rescue Elite"), MB_ICONERROR) };
    ExitCode::FAILURE
}

#[cfg(not(windows))]
fn main() -> Result<(), &'static str> {
    Err("only Windows needs the launcher; run rescue-elite")
}
