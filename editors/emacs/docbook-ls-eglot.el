;;; docbook-ls-eglot.el --- Run docbook-ls through Eglot  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; The functions of docbook-ls-client.el, for Eglot.  This file is not compiled,
;; since Emacs 28 may get Eglot only after this package.

;;; Code:

(require 'docbook-ls-client)
(require 'eglot)

(defclass docbook-ls-eglot-server (eglot-lsp-server) ()
  :documentation "A connection to docbook-ls.")

(cl-defmethod eglot-initialization-options ((_server docbook-ls-eglot-server))
  "Pass on `docbook-ls-settings'."
  (docbook-ls--options))

(cl-defmethod eglot-client-capabilities ((_server docbook-ls-eglot-server))
  "Ask for the extensions, and leave it to the server to watch files."
  (let ((all (copy-tree (cl-call-next-method))))
    (setf (cl-getf all :experimental) docbook-ls--capabilities)
    (setf (cl-getf (cl-getf all :window) :showDocument) '(:support t))
    ;; Eglot would list the whole project, which may be a home folder.
    (cl-remf (cl-getf all :workspace) :didChangeWatchedFiles)
    all))

(cl-defmethod eglot-handle-notification
  ((_server docbook-ls-eglot-server) (_method (eql 'docbook/status)) &rest params)
  "Note the status in PARAMS."
  (docbook-ls--set-status params))

(cl-defmethod eglot-handle-notification
  ((_server docbook-ls-eglot-server) (_method (eql 'docbook/inactiveRegions)) &rest params)
  "Dim the regions in PARAMS."
  (docbook-ls--set-inactive params))

(cl-defmethod eglot-handle-notification
  ((_server docbook-ls-eglot-server) (_method (eql 'docbook/scroll)) &rest params)
  "Scroll to the line in PARAMS."
  (docbook-ls--scroll params))

(cl-defmethod eglot-handle-request
  ((_server docbook-ls-eglot-server) (_method (eql 'window/showDocument)) &rest params)
  "Show the document in PARAMS."
  (docbook-ls--show-document 'eglot params))

(defun docbook-ls-eglot--recover (server process)
  "Start SERVER again, whose PROCESS has died, or else give one warning."
  (if (docbook-ls--revive-p process (eglot--managed-buffers server))
      (run-at-time 0 nil #'eglot-reconnect server)
    (docbook-ls--fail
     (format "The server stopped with status %s.  Run M-x docbook-ls-restart.\n%s"
             (process-exit-status process)
             (with-current-buffer (jsonrpc-stderr-buffer server)
               (buffer-substring (max (point-min) (- (point-max) 500)) (point-max)))))))

(defun docbook-ls-eglot--report-exit (server)
  "Take over from Eglot, with its several warnings, if SERVER ends unasked."
  (when (cl-typep server 'docbook-ls-eglot-server)
    (add-function
     :before (process-sentinel (jsonrpc--process server))
     (lambda (process _event)
       (unless (or (process-live-p process) (eglot--shutdown-requested server))
         (setf (eglot--shutdown-requested server) t)
         (docbook-ls-eglot--recover server process))))))

(add-hook 'eglot-server-initialized-hook #'docbook-ls-eglot--report-exit)

(defun docbook-ls-eglot--decode (path)
  "Return PATH as characters, if it is still the bytes of a URI."
  (decode-coding-string (encode-coding-string path 'utf-8) 'utf-8))

;; Without this, Eglot 1.9 cannot jump to or edit a file with an accent in its path.
(advice-add (if (fboundp 'eglot-uri-to-path) 'eglot-uri-to-path 'eglot--uri-to-path)
            :filter-return #'docbook-ls-eglot--decode)

(defvar docbook-ls-eglot--loose-folder nil
  "The root of the server that files in no project share.")

(defun docbook-ls-eglot--loose-project (folder)
  "Return the project to serve FOLDER from, since it is in none.
Eglot would start a server for each folder of a book."
  (when (bound-and-true-p eglot-lsp-context)
    (unless (and docbook-ls-eglot--loose-folder (file-directory-p docbook-ls-eglot--loose-folder))
      (setq docbook-ls-eglot--loose-folder folder))
    (cons 'transient docbook-ls-eglot--loose-folder)))

(defun docbook-ls-eglot--not-for-html (server)
  "Return SERVER, unless it is ours and this buffer is a web page.
Newer Eglot serves the modes that derive from `sgml-mode', as HTML's do."
  (if (and (derived-mode-p 'html-mode) (cl-typep server 'docbook-ls-eglot-server))
      (setq eglot--cached-server nil)
    server))

(advice-add 'eglot-current-server :filter-return #'docbook-ls-eglot--not-for-html)

(cl-defmethod docbook-ls--start ((_client (eql 'eglot)))
  "Have Eglot serve this buffer, leaving its choices for others as they are."
  (setq-local eglot-server-programs
              `((,docbook-ls-major-modes docbook-ls-eglot-server ,@(docbook-ls--command))))
  (setq-local eglot-send-changes-idle-time 0.05)
  ;; The package does these itself, and puts point in the right place.
  (setq-local eglot-ignored-server-capabilities
              (append '(:documentOnTypeFormattingProvider :completionProvider)
                      (default-value 'eglot-ignored-server-capabilities)))
  (add-hook 'project-find-functions #'docbook-ls-eglot--loose-project 90 t)
  (eglot-ensure))

(cl-defmethod docbook-ls--stop ((_client (eql 'eglot)))
  "Shut down Eglot's server."
  (eglot-shutdown (eglot-current-server)))

(cl-defmethod docbook-ls--connected-p ((_client (eql 'eglot)))
  "Return non-nil if Eglot connects this buffer to docbook-ls."
  (and (eglot-managed-p)
       (cl-typep (eglot-current-server) 'docbook-ls-eglot-server)
       (jsonrpc-running-p (eglot-current-server))))

(cl-defmethod docbook-ls--request ((_client (eql 'eglot)) method params)
  "Request METHOD with PARAMS."
  (eglot--signal-textDocument/didChange)
  ;; Any edit that comes back is the one that the user has just asked for.
  (let ((eglot-confirm-server-initiated-edits nil))
    (condition-case failure
        (jsonrpc-request (eglot-current-server) method params)
      (jsonrpc-error (user-error "%s" (alist-get 'jsonrpc-error-message (cddr failure)))))))

(cl-defmethod docbook-ls--notify ((_client (eql 'eglot)) method params)
  "Send METHOD with PARAMS."
  (eglot--signal-textDocument/didChange)
  (jsonrpc-notify (eglot-current-server) method params))

(cl-defmethod docbook-ls--process ((_client (eql 'eglot)))
  "Return the process of Eglot's server."
  (jsonrpc--process (eglot-current-server)))

(cl-defmethod docbook-ls--uri ((_client (eql 'eglot)))
  "Return Eglot's URI for this buffer."
  (plist-get (eglot--TextDocumentIdentifier) :uri))

(cl-defmethod docbook-ls--position ((_client (eql 'eglot)) point)
  "Return the LSP position of POINT."
  (eglot--pos-to-lsp-position point))

(cl-defmethod docbook-ls--point ((_client (eql 'eglot)) position)
  "Return the place of the LSP POSITION."
  (eglot--lsp-position-to-point position))

(provide 'docbook-ls-eglot)

;; Local Variables:
;; no-byte-compile: t
;; End:

;;; docbook-ls-eglot.el ends here
