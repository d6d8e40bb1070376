;;; install.el --- Install the package in an Emacs with no other  -*- lexical-binding: t -*-

;;; Commentary:

;; Follows docs/emacs.md.  Emacs 28 has no Eglot, and must then say what to do.

;;; Code:

(require 'package)

(setq package-archives nil
      package-directory-list nil)
(package-initialize)
(package-install-file (expand-file-name ".." (file-name-directory load-file-name)))
(global-docbook-ls-mode)

(setq docbook-ls-program (getenv "DOCBOOK_LS"))
(find-file (expand-file-name "../../testing/book/intro.xml" (file-name-directory load-file-name)))
(let* ((warnings (with-current-buffer (get-buffer-create "*Warnings*") (buffer-string)))
       (is-told (string-search "M-x package-install" warnings)))
  (kill-emacs (if (and docbook-ls-mode (xor is-told (locate-library "eglot"))) 0 1)))

;;; install.el ends here
