//! Settings of the preview.

/// The user's own settings. A project cannot set these.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Whether the page may load images from the network.
    pub remote_images: bool,
    /// The names of a proxy in front, each with or without a port.
    pub allowed_hosts: Vec<String>,
}
