;;; docbook-ls-client.el --- What docbook-ls needs of an LSP client  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; The part that Eglot and `lsp-mode' share: the settings, the functions that
;; each must supply, and what is done with the server's own messages.  JSON
;; objects are property lists here, and arrays are vectors.

;;; Code:

(require 'browse-url)
(require 'cl-lib)
(require 'url-util)

(declare-function xwidget-webkit-browse-url "xwidget")

(defgroup docbook-ls nil
  "Checks, completion and a live preview for DocBook and LinuxDoc."
  :group 'languages)

(defcustom docbook-ls-program "docbook-ls"
  "The server: a file name, or a command in the variable `exec-path'."
  :type 'string)

(defcustom docbook-ls-settings nil
  "The settings that the server starts with, as a property list.
For example, (:catalogs [\"~/xml/catalog.xml\"] :remoteImages t).
They may widen what a document can read, so only the global value counts."
  :type '(plist :key-type symbol :value-type sexp)
  :risky t)

(defcustom docbook-ls-browser 'auto
  "Where the preview opens.
With `auto', beside the text if Emacs has xwidgets, and else in a
browser.  With `external', always in a browser.  A function is
called with the URL."
  :type '(choice (const auto) (const external) function))

(defface docbook-ls-inactive '((t :inherit shadow))
  "Face for ignored sections and text that the profile leaves out.")

(defconst docbook-ls-major-modes '(nxml-mode sgml-mode xml-mode po-mode docbook-ls-po-mode)
  "The major modes that are served.  PSGML redefines the second and third.")

(defconst docbook-ls--max-revivals 3
  "How often within `docbook-ls--revival-period' a dead server is restarted.")

(defconst docbook-ls--revival-period 180
  "See `docbook-ls--max-revivals'.  It is in seconds.")

(defconst docbook-ls--capabilities
  '(:docbook (:status t :inactiveRegions t :scroll t :snippets t))
  "The extensions that the server is asked for.")

(defvar-local docbook-ls--client nil
  "The LSP client of this buffer: `eglot' or `lsp-mode'.")

(defvar-local docbook-ls--status nil
  "The server's last word on this buffer's book.")

(defvar docbook-ls--status-hook nil
  "Hook run in a buffer whose `docbook-ls--status' has changed.")

(defvar docbook-ls--failed nil
  "Non-nil once the user has been told that there is no server.")

(defvar docbook-ls--crash-times nil
  "When servers have lately died.")

(defvar docbook-ls--revival-hook nil
  "Hook run with the process and the buffers of a server that is restarted.")

(defvar docbook-ls--scroll-hook nil
  "Hook run in a buffer, with the place that the preview has scrolled to.")

(defvar docbook-ls-mode)

;;; What a client supplies, for the current buffer

(cl-defgeneric docbook-ls--start (client)
  "Have CLIENT serve this buffer.")

(cl-defgeneric docbook-ls--stop (client)
  "Shut down the server that CLIENT has for this buffer.")

(cl-defgeneric docbook-ls--connected-p (_client)
  "Return non-nil if the client connects this buffer to docbook-ls."
  nil)

(cl-defgeneric docbook-ls--request (client method params)
  "Have CLIENT send pending edits, then METHOD with PARAMS; return the result.")

(cl-defgeneric docbook-ls--notify (client method params)
  "Have CLIENT send pending edits, then the notification METHOD with PARAMS.")

(cl-defgeneric docbook-ls--process (client)
  "Return the process of the server that CLIENT has for this buffer.")

(cl-defgeneric docbook-ls--uri (client)
  "Return the URI by which CLIENT names this buffer.")

(cl-defgeneric docbook-ls--position (client point)
  "Return the LSP position that CLIENT gives to POINT.")

(cl-defgeneric docbook-ls--point (client position)
  "Return the place that CLIENT takes the LSP POSITION for.")

;;; Starting and failing

(defun docbook-ls--command ()
  "Return the server's command line, or nil if it is not installed."
  (when-let ((program (executable-find (default-value 'docbook-ls-program))))
    (list program "--stdio")))

(defun docbook-ls--options ()
  "Return the server's initialization options."
  (or (default-value 'docbook-ls-settings) (make-hash-table)))

(defun docbook-ls--fail (reason)
  "Tell the user REASON for having no server, unless that is done already."
  (unless docbook-ls--failed
    (setq docbook-ls--failed t)
    (display-warning 'docbook-ls reason)))

(defun docbook-ls--revive-p (process buffers)
  "Note the death of PROCESS, which served BUFFERS.
Return non-nil if it is to be started again."
  (let ((now (float-time)))
    (setq docbook-ls--crash-times
          (cons now (cl-remove-if (lambda (time) (> (- now time) docbook-ls--revival-period))
                                  docbook-ls--crash-times))))
  (setq buffers (cl-remove-if-not #'buffer-live-p buffers))
  (dolist (buffer buffers)
    (with-current-buffer buffer (docbook-ls--forget)))
  (when (<= (length docbook-ls--crash-times) docbook-ls--max-revivals)
    (run-hook-with-args 'docbook-ls--revival-hook process buffers)
    t))

;;; Talking to the server

(defun docbook-ls--ours-p ()
  "Return non-nil if the server takes this buffer for DocBook or LinuxDoc."
  (and docbook-ls-mode
       (eq (plist-get docbook-ls--status :ours) t)
       (docbook-ls--connected-p docbook-ls--client)))

(defun docbook-ls--ensure-connected ()
  "Signal an error unless this buffer has a server."
  (unless (and docbook-ls-mode (docbook-ls--connected-p docbook-ls--client))
    (user-error "No docbook-ls serves this buffer; try M-x docbook-ls-restart")))

(defun docbook-ls--document ()
  "Return the LSP parameters that stand for this buffer."
  (list :textDocument (list :uri (docbook-ls--uri docbook-ls--client))))

(defun docbook-ls--here ()
  "Return the LSP parameters that stand for point."
  `(,@(docbook-ls--document) :position ,(docbook-ls--position docbook-ls--client (point))))

(defun docbook-ls--range ()
  "Return the LSP range of the region, or else of point."
  (let ((start (if (use-region-p) (region-beginning) (point)))
        (end (if (use-region-p) (region-end) (point))))
    (list :start (docbook-ls--position docbook-ls--client start)
          :end (docbook-ls--position docbook-ls--client end))))

(defun docbook-ls--execute (command &rest arguments)
  "Run the server's COMMAND on this buffer, with the property list ARGUMENTS."
  (docbook-ls--request
   docbook-ls--client :workspace/executeCommand
   (list :command command
         :arguments (vector `(:uri ,(docbook-ls--uri docbook-ls--client) ,@arguments)))))

;;; Messages from the server

(defun docbook-ls--file (uri)
  "Return the name of the file at URI.  One with a host has a UNC name."
  (let* ((prefix (if (string-prefix-p "file:///" uri) "\\`file://" "\\`file:"))
         (path (decode-coding-string
                (url-unhex-string (replace-regexp-in-string prefix "" uri) t)
                'utf-8)))
    (if (string-match-p "\\`/[[:alpha:]]:" path) (substring path 1) path)))

(defun docbook-ls--buffer (params)
  "Return the buffer that PARAMS are about, if it is open."
  (find-buffer-visiting (docbook-ls--file (plist-get params :uri))))

(defun docbook-ls--set-status (status)
  "Note STATUS in the buffer that it is about."
  (when-let ((buffer (docbook-ls--buffer status)))
    (with-current-buffer buffer
      (setq docbook-ls--status status)
      (run-hooks 'docbook-ls--status-hook)
      (force-mode-line-update))))

(defun docbook-ls--forget ()
  "Drop what the server has said about this buffer."
  (setq docbook-ls--status nil)
  (docbook-ls--dim nil)
  (run-hooks 'docbook-ls--status-hook))

(defun docbook-ls--dim (ranges)
  "Dim RANGES of this buffer, and nothing else."
  (save-restriction
    (widen)
    (remove-overlays nil nil 'face 'docbook-ls-inactive)
    (mapc (lambda (range)
            (overlay-put
             (make-overlay (docbook-ls--point docbook-ls--client (plist-get range :start))
                           (docbook-ls--point docbook-ls--client (plist-get range :end)))
             'face 'docbook-ls-inactive))
          ranges)))

(defun docbook-ls--set-inactive (params)
  "Dim the inactive regions in PARAMS."
  (when-let ((buffer (docbook-ls--buffer params)))
    (with-current-buffer buffer
      (when docbook-ls--client
        (docbook-ls--dim (plist-get params :ranges))))))

(defun docbook-ls--scroll (params)
  "Follow the preview to the line in PARAMS."
  (when-let ((buffer (docbook-ls--buffer params)))
    (with-current-buffer buffer
      (when docbook-ls--client
        (run-hook-with-args
         'docbook-ls--scroll-hook
         (docbook-ls--point docbook-ls--client
                            (list :line (plist-get params :line) :character 0)))))))

(defun docbook-ls--browse (url)
  "Open the preview at URL, according to `docbook-ls-browser'."
  (cond ((functionp docbook-ls-browser)
         (funcall docbook-ls-browser url))
        ((and (eq docbook-ls-browser 'auto) (featurep 'xwidget-internal) (display-graphic-p))
         (with-selected-window (split-window-right)
           (xwidget-webkit-browse-url
            (format "%s?theme=%s" url (frame-parameter nil 'background-mode)) t)))
        (t (message "The preview is at %s" url)
           (browse-url url))))

(defun docbook-ls--visit (client params)
  "Go to the place in PARAMS, whose positions are those of CLIENT."
  (pop-to-buffer (find-file-noselect (docbook-ls--file (plist-get params :uri)))
                 (unless (derived-mode-p 'xwidget-webkit-mode)
                   '((display-buffer-reuse-window display-buffer-same-window))))
  (when-let ((start (plist-get (plist-get params :selection) :start)))
    (let ((point (docbook-ls--point client start)))
      (unless (<= (point-min) point (point-max)) (widen))
      (push-mark nil t)
      (goto-char point))))

(defun docbook-ls--show-document (client params)
  "Answer the request to show PARAMS, which came through CLIENT."
  ;; Visiting a file may ask questions, which a process filter must not.
  (if (eq (plist-get params :external) t)
      (run-at-time 0 nil #'docbook-ls--browse (plist-get params :uri))
    (run-at-time 0 nil #'docbook-ls--visit client params))
  '(:success t))

(provide 'docbook-ls-client)
;;; docbook-ls-client.el ends here
