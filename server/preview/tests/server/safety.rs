use docbook_ls_preview::Options;

use crate::Server;

const BOOK: &str = "<!DOCTYPE article $DOCTYPE><article><title>T</title><graphic fileref='a.svg'/>
<graphic fileref='/outside/b.png'/><graphic fileref='notes.txt'/>\
<graphic fileref='https://example.org/c.png'/></article>
//- a.svg
<svg/>
//- unused.png
private
//- notes.txt
private
//- docbook-ls.toml
preview.css = ['/outside/c.css', 'notes.txt']
//- /outside/b.png
private
//- /outside/c.css
private";

#[test]
fn every_request_needs_the_token() {
    let server = Server::new(BOOK);
    let (host, token) = server.address();
    assert!(host.starts_with("127.0.0.1:") && token.len() == 32);
    assert_ne!(token, Server::new(BOOK).address().1);
    for line in ["GET /", "GET /events", "GET /main.js", "POST /jump", "GET /$0/", "GET /?token=$"]
    {
        assert_eq!(server.status(line, ""), 403, "{line}");
    }
    assert_eq!(
        ["GET /$/", "GET /proxy/1/$/main.js", "GET /$", "PUT /$/"]
            .map(|line| server.status(line, "")),
        [200, 200, 307, 405]
    );
}

#[test]
fn host_and_origin_must_be_ours_or_an_allowed_proxy_s() {
    let server = Server::new(BOOK);
    let status = |headers: &str| server.status("GET /$/", &format!("{headers}\r\n"));
    let through_proxy = ["Host: ide.example:8443", "Origin: https://ide.example"];
    let foreign = [
        "Host: localhost.example",
        "Host: ",
        "Origin: null",
        "Origin: http://127.0.0.1:1",
        "Origin: http://other.example",
    ];
    assert_eq!((through_proxy.map(status), foreign.map(status)), ([403; 2], [403; 5]));
    assert_eq!(status("Host: localhost:9\r\nOrigin: http://localhost:9"), 200);
    server.preview.set_options(Options {
        allowed_hosts: vec!["ide.example".to_owned()],
        ..Options::default()
    });
    assert_eq!((through_proxy.map(status), foreign.map(status)), ([200; 2], [403; 5]));
}

#[test]
fn remote_images_need_the_user_s_setting() {
    let server = Server::new(BOOK);
    let state = || {
        let page = server.ask("GET /$/", "", "");
        let policy = page.lines().find(|line| line.starts_with("content-security-policy")).unwrap();
        assert!(policy.contains("default-src 'none'; script-src 'self';"));
        (policy.contains("https:"), server.open("").position("src=\"https:").is_some())
    };
    assert_eq!(state(), (false, false));
    server.preview.set_options(Options { remote_images: true, ..Options::default() });
    assert_eq!(state(), (true, true));
}

#[test]
fn only_the_page_s_own_images_are_served_and_in_a_sandbox() {
    let server = Server::new(BOOK);
    let image = server.ask(&format!("GET /$/{}", server.open("").image()), "", "");
    assert!(
        image.contains("image/svg+xml") && image.contains("sandbox") && image.contains("nosniff"),
        "{image}"
    );
    for name in ["unused.png", "notes.txt", "book.xml", "/outside/b.png", "/outside/c.css"] {
        assert_eq!(
            server.status(&format!("GET /$/files/{}/0/a.png", server.fixture.file_id(name).0), ""),
            404,
            "{name}"
        );
    }
    for path in ["files/99999/0/a.png", "files/x/0/a.png", "../unused.png", "unused.png"] {
        assert_eq!(server.status(&format!("GET /$/{path}"), ""), 404, "{path}");
    }
}
