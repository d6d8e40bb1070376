;;; docbook-ls-lsp.el --- Run docbook-ls through lsp-mode  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; Registers the server with `lsp-mode', and supplies the functions of
;; docbook-ls-client.el for it.  This file compiles without that package.

;;; Code:

(require 'docbook-ls)

(declare-function lsp "ext:lsp-mode")
(declare-function lsp--buffer-uri "ext:lsp-mode")
(declare-function lsp--cur-position "ext:lsp-mode")
(declare-function lsp--position-to-point "ext:lsp-mode")
(declare-function lsp--workspace-buffers "ext:lsp-mode")
(declare-function lsp--workspace-shutdown-action "ext:lsp-mode")
(declare-function lsp--workspace-cmd-proc "ext:lsp-mode")
(declare-function lsp--workspace-server-id "ext:lsp-mode")
(declare-function lsp-make-position "ext:lsp-protocol")
(declare-function lsp-notify "ext:lsp-mode")
(declare-function lsp-register-client "ext:lsp-mode")
(declare-function lsp-request "ext:lsp-mode")
(declare-function lsp-stdio-connection "ext:lsp-mode")
(declare-function lsp-workspace-shutdown "ext:lsp-mode")
(declare-function lsp-workspaces "ext:lsp-mode")
(declare-function make-lsp-client "ext:lsp-mode")
(defvar lsp-enable-on-type-formatting)
(defvar lsp-enabled-clients)
(defvar lsp-language-id-configuration)
(defvar lsp-restart)

(defun docbook-ls-lsp--plain (json)
  "Return JSON with property lists in place of its hash tables."
  (cond ((hash-table-p json)
         (cl-loop for key being the hash-keys of json using (hash-values value)
                  append (list (intern (concat ":" key)) (docbook-ls-lsp--plain value))))
        ((vectorp json) (vconcat (mapcar #'docbook-ls-lsp--plain json)))
        (t json)))

(defun docbook-ls-lsp--handlers (&rest pairs)
  "Make a table of handlers from PAIRS of a method and a function of its params."
  (let ((table (make-hash-table :test #'equal)))
    (while pairs
      (let ((method (pop pairs))
            (handler (pop pairs)))
        (puthash method
                 (lambda (_workspace params) (funcall handler (docbook-ls-lsp--plain params)))
                 table)))
    table))

(defun docbook-ls-lsp--workspace ()
  "Return this buffer's connection to docbook-ls, if it has one."
  (cl-find 'docbook-ls (lsp-workspaces) :key #'lsp--workspace-server-id))

(defun docbook-ls-lsp--opened ()
  "Turn on `docbook-ls-mode', in case the user started with the command `lsp'."
  (setq-local lsp-enable-on-type-formatting nil)
  (unless docbook-ls-mode
    (setq-local docbook-ls-client 'lsp-mode)
    (docbook-ls-mode)))

(defun docbook-ls-lsp--recover (restart workspace)
  "Call RESTART with WORKSPACE, so that our server comes back a few times unasked."
  (if (or (lsp--workspace-shutdown-action workspace)
          (not (eq (lsp--workspace-server-id workspace) 'docbook-ls)))
      (funcall restart workspace)
    (if (docbook-ls--revive-p (lsp--workspace-cmd-proc workspace) (lsp--workspace-buffers workspace))
        (let ((lsp-restart 'auto-restart))
          (funcall restart workspace))
      (docbook-ls--fail "The server keeps stopping.  Run M-x docbook-ls-restart."))))

(defun docbook-ls-lsp--complete ()
  "Return the package's completions, before which `lsp-mode' puts its own."
  (and docbook-ls-mode (docbook-ls--complete)))

(defun docbook-ls-lsp--register ()
  "Make the server known to `lsp-mode'."
  (advice-add 'lsp-completion-at-point :before-until #'docbook-ls-lsp--complete)
  (advice-add 'lsp--restart-if-needed :around #'docbook-ls-lsp--recover)
  (dolist (mode docbook-ls-major-modes)
    (unless (assq mode lsp-language-id-configuration)
      (push (cons mode "xml") lsp-language-id-configuration)))
  (lsp-register-client
   (make-lsp-client
    :server-id 'docbook-ls
    :new-connection (lsp-stdio-connection #'docbook-ls--command #'docbook-ls--command)
    :major-modes docbook-ls-major-modes
    ;; Outside `docbook-ls-mode', a general XML server comes first.
    :priority -2
    :initialization-options #'docbook-ls--options
    ;; `lsp-mode' counts characters, so UTF-16 would misplace edits after an emoji.
    :custom-capabilities `((general (positionEncodings . ["utf-32"]))
                           (experimental . ,docbook-ls--capabilities))
    :after-open-fn #'docbook-ls-lsp--opened
    :notification-handlers (docbook-ls-lsp--handlers
                            "docbook/status" #'docbook-ls--set-status
                            "docbook/inactiveRegions" #'docbook-ls--set-inactive
                            "docbook/scroll" #'docbook-ls--scroll)
    :request-handlers (docbook-ls-lsp--handlers
                       "window/showDocument"
                       (apply-partially #'docbook-ls--show-document 'lsp-mode)))))

(cl-defmethod docbook-ls--start ((client (eql 'lsp-mode)))
  "Have CLIENT, which is `lsp-mode', serve this buffer."
  (setq-local lsp-enabled-clients '(docbook-ls))
  (setq-local lsp-enable-on-type-formatting nil)
  (unless (docbook-ls--connected-p client)
    (lsp)))

(cl-defmethod docbook-ls--stop ((_client (eql 'lsp-mode)))
  "Shut down the workspace."
  (lsp-workspace-shutdown (docbook-ls-lsp--workspace)))

(cl-defmethod docbook-ls--connected-p ((_client (eql 'lsp-mode)))
  "Return non-nil if `lsp-mode' connects this buffer to docbook-ls."
  (when-let ((workspace (docbook-ls-lsp--workspace)))
    (process-live-p (lsp--workspace-cmd-proc workspace))))

(cl-defmethod docbook-ls--request ((_client (eql 'lsp-mode)) method params)
  "Request METHOD with PARAMS."
  (docbook-ls-lsp--plain (lsp-request (substring (symbol-name method) 1) params)))

(cl-defmethod docbook-ls--notify ((_client (eql 'lsp-mode)) method params)
  "Send METHOD with PARAMS."
  (lsp-notify (substring (symbol-name method) 1) params))

(cl-defmethod docbook-ls--process ((_client (eql 'lsp-mode)))
  "Return the process of the workspace."
  (lsp--workspace-cmd-proc (docbook-ls-lsp--workspace)))

(cl-defmethod docbook-ls--uri ((_client (eql 'lsp-mode)))
  "Return the URI that `lsp-mode' has for this buffer."
  (lsp--buffer-uri))

(cl-defmethod docbook-ls--position ((_client (eql 'lsp-mode)) point)
  "Return the LSP position of POINT."
  (save-excursion
    (goto-char point)
    (lsp--cur-position)))

(cl-defmethod docbook-ls--point ((_client (eql 'lsp-mode)) position)
  "Return the place of the LSP POSITION."
  (lsp--position-to-point (apply #'lsp-make-position position)))

(provide 'docbook-ls-lsp)

(when (require 'lsp-mode nil t)
  (docbook-ls-lsp--register))

;;; docbook-ls-lsp.el ends here
