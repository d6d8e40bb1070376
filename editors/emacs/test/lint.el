;;; lint.el --- Fail on any warning of the compiler or checkdoc  -*- lexical-binding: t -*-

;;; Commentary:

;; Checks the files that follow it on the command line.

;;; Code:

(require 'bytecomp)
(require 'checkdoc)

(let ((byte-compile-error-on-warn t)
      (clean t))
  (advice-add 'checkdoc-error :before (lambda (&rest _) (setq clean nil)))
  (dolist (file command-line-args-left)
    ;; The files are a copy, and one that users do not compile is checked too.
    (with-temp-file file
      (insert-file-contents file)
      (flush-lines "^;; no-byte-compile: t$"))
    (unless (byte-compile-file file)
      (setq clean nil))
    (checkdoc-file file))
  (kill-emacs (if clean 0 1)))

;;; lint.el ends here
