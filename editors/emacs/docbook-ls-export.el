;;; docbook-ls-export.el --- Publishing for docbook-ls  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; The server gives the command line, and a compilation buffer shows its
;; progress and errors.

;;; Code:

(require 'compile)
(require 'docbook-ls-client)

(defun docbook-ls--export-plan ()
  "Return the server's answer to docbook/export."
  (docbook-ls--ensure-connected)
  (docbook-ls--request docbook-ls--client :docbook/export (docbook-ls--document)))

(defun docbook-ls--read-export ()
  "Ask for a format and for where to write it."
  (let* ((formats (mapcar (lambda (format) (cons (plist-get format :name) format))
                          (plist-get (docbook-ls--export-plan) :formats)))
         (name (completing-read "Export as: " formats nil t nil nil (caar formats)))
         (usual (plist-get (cdr (assoc name formats)) :output))
         (output (read-file-name "Write to: " (file-name-directory usual) usual nil
                                 (file-name-nondirectory usual))))
    (when (and (file-regular-p output) (not (y-or-n-p (format "Replace %s? " output))))
      (user-error "Nothing was exported"))
    (list name output)))

(defun docbook-ls-export (format output)
  "Publish this buffer's book in FORMAT, to the file or folder OUTPUT.
Changed files are offered for saving first."
  (interactive (docbook-ls--read-export))
  (let* ((plan (docbook-ls--export-plan))
         (words `(,(car (docbook-ls--command)) ,@(append (plist-get plan :arguments) nil)
                  "--format" ,format "--output" ,(expand-file-name output)))
         (default-directory (file-name-as-directory (plist-get plan :folder))))
    (save-some-buffers (not compilation-ask-about-save) (lambda () docbook-ls--status))
    (compilation-start (mapconcat #'shell-quote-argument words " ") nil
                       (lambda (_mode) "*DocBook export*"))))

(provide 'docbook-ls-export)
;;; docbook-ls-export.el ends here
