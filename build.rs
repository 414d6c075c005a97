//! Gives the programs for Windows their icon and a larger stack.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=assets/icon.ico");
    if env::var_os("CARGO_CFG_WINDOWS").is_some() {
        // Windows gives the main thread 1 MB, and the readers' limits on nesting assume Linux's 8.
        match env::var("CARGO_CFG_TARGET_ENV").as_deref() {
            Ok("msvc") => println!("cargo::rustc-link-arg-bins=/STACK:8388608"),
            _ => println!("cargo::rustc-link-arg-bins=-Wl,--stack,8388608"),
        }
    }
    #[cfg(feature = "game")]
    if env::var_os("CARGO_CFG_WINDOWS").is_some() {
        let added = winresource::WindowsResource::new()
            .set_icon("assets/icon.ico")
            .set("ProductName", "Rescue Elite")
            .set("FileDescription", "Rescue Elite")
            .compile();
        if let Err(error) = added {
            println!("cargo::warning=the program gets no icon: {error}");
        }
    }
}
