;;; docbook-ls.el --- Checks, completion and a live preview for DocBook  -*- lexical-binding: t -*-

;; Version: 0.2.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages, docs
;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; A client for the docbook-ls language server, in `nxml-mode', `sgml-mode' and
;; PSGML.  Turn on `global-docbook-ls-mode', open any file of a book, and run
;; `docbook-ls-preview'.  Diagnostics, navigation and renaming are those of
;; Eglot, or of `lsp-mode' if `docbook-ls-client' says so.  Neither is required
;; of the package manager, since either will do.

;;; Code:

(require 'docbook-ls-client)
(require 'docbook-ls-complete)
(require 'docbook-ls-export)
(require 'docbook-ls-paste)
(require 'docbook-ls-preview)

(declare-function rng-validate-mode "rng-valid")
(defvar sgml-xml-mode)

(defcustom docbook-ls-client 'eglot
  "The LSP client that talks to the server."
  :type '(choice (const eglot) (const lsp-mode))
  :group 'docbook-ls)

(defcustom docbook-ls-close-tags t
  "Whether typing a start tag's \">\", or \"</\", inserts the end tag."
  :type 'boolean
  :group 'docbook-ls)

(defvar-local docbook-ls--paused-validation nil
  "Non-nil if nXML's own validation was turned off for the server's.")

;;; Typing

(defun docbook-ls--close-tag ()
  "Insert an end tag, if one is due after the character just typed."
  (when (and docbook-ls-close-tags
             (or (eq (char-before) ?>) (looking-back "</" (- (point) 2)))
             (docbook-ls--ours-p))
    (when-let ((end (docbook-ls--request docbook-ls--client :docbook/closeTag
                                         (docbook-ls--here))))
      (if (eq (plist-get end :keepCursor) t)
          (save-excursion (insert (plist-get end :text)))
        (insert (plist-get end :text))))))

;;; Commands

(defun docbook-ls-describe ()
  "Show the schema, main file and profile of this buffer's book."
  (interactive)
  (docbook-ls--ensure-connected)
  (let ((schema (plist-get docbook-ls--status :schema))
        (main (plist-get docbook-ls--status :mainFile)))
    (message "Schema: %s.  Main file: %s.  Profile: %s."
             (if (member schema '(nil "")) "none" schema)
             (if main (abbreviate-file-name (docbook-ls--file main)) "none")
             (or (plist-get docbook-ls--status :profile) "none"))))

(defun docbook-ls-explain ()
  "Say why this buffer is checked as it is.
That is its main file, schema, catalogs, profile and stand-ins."
  (interactive)
  (docbook-ls--ensure-connected)
  (let ((text (plist-get (docbook-ls--execute "docbook.explain") :text)))
    (with-help-window "*DocBook explanation*"
      (princ text))))

(defun docbook-ls-set-profile (profile)
  "Apply PROFILE to the open books; \"\" is none."
  (interactive
   (list (completing-read "Profile (empty for none): "
                          (append (plist-get docbook-ls--status :profiles) nil) nil t)))
  (docbook-ls--ensure-connected)
  (docbook-ls--set-status (docbook-ls--execute "docbook.setProfile" :profile profile)))

(defun docbook-ls--read-main-file ()
  "Ask for one of the documents that include this buffer's file."
  (docbook-ls--ensure-connected)
  (let ((files (mapcar (lambda (uri) (file-relative-name (docbook-ls--file uri)))
                       (docbook-ls--request docbook-ls--client :docbook/mainFiles
                                            (docbook-ls--document)))))
    (if files
        (completing-read "Main file: " files nil nil nil nil (car files))
      (read-file-name "Main file (none was found): " nil nil t))))

(defun docbook-ls-set-main-file (file)
  "Check this buffer as a part of the book whose main file is FILE.
With a prefix argument, or if FILE is nil, withdraw that choice."
  (interactive (list (unless current-prefix-arg (docbook-ls--read-main-file))))
  (docbook-ls--ensure-connected)
  (docbook-ls--set-status
   (docbook-ls--execute "docbook.setMainFile" :mainFile (and file (expand-file-name file)))))

(defun docbook-ls--choose-element (command prompt)
  "Run COMMAND on the region or at point, with an element that PROMPT asks for."
  (docbook-ls--ensure-connected)
  (let* ((range (docbook-ls--range))
         (names (or (append (docbook-ls--execute command :range range) nil)
                    (user-error "The schema allows no element here"))))
    (docbook-ls--execute command :range range :element (completing-read prompt names nil t))))

(defun docbook-ls-wrap ()
  "Wrap the region, or the word at point, in an element that is valid there."
  (interactive)
  (docbook-ls--choose-element "docbook.wrap" "Wrap in: "))

(defun docbook-ls-change-element ()
  "Change the element around point to another that is valid there."
  (interactive)
  (docbook-ls--choose-element "docbook.changeElement" "Change to: "))

(defun docbook-ls-insert-table (rows columns)
  "Insert a table with a row of headings, and ROWS more of COLUMNS cells."
  (interactive (list (read-number "Rows: " 2) (read-number "Columns: " 3)))
  (docbook-ls--ensure-connected)
  (docbook-ls--execute "docbook.insertTable" :range (docbook-ls--range) :rows rows :columns columns))

(defun docbook-ls-restart ()
  "Start the server for this buffer, after stopping any that is running."
  (interactive)
  (when (and docbook-ls--client (docbook-ls--connected-p docbook-ls--client))
    (docbook-ls--stop docbook-ls--client))
  (setq docbook-ls--failed nil
        docbook-ls--crash-times nil)
  (docbook-ls-mode))

;;; The modes

(defun docbook-ls--pause-validation ()
  "Keep nXML from validating while the server does.
It sees one file alone, so it takes the book's entities for errors."
  (let ((ours (eq (plist-get docbook-ls--status :ours) t)))
    (cond ((and ours (bound-and-true-p rng-validate-mode))
           (setq docbook-ls--paused-validation t)
           (rng-validate-mode -1))
          ((and (not ours) docbook-ls--paused-validation)
           (setq docbook-ls--paused-validation nil)
           (rng-validate-mode 1)))))

(defun docbook-ls--note-syntax ()
  "Tell `sgml-mode' if this file is XML, whatever its name ends in."
  (when (and (eq major-mode 'sgml-mode)
             (boundp 'sgml-xml-mode)
             (eq (plist-get docbook-ls--status :ours) t)
             (equal (plist-get docbook-ls--status :syntax) "xml"))
    (setq-local sgml-xml-mode t)))

(defun docbook-ls--lighter ()
  "Return the mode line's text: the main file and the profile."
  (let ((main (plist-get docbook-ls--status :mainFile))
        (profile (plist-get docbook-ls--status :profile)))
    (when (eq (plist-get docbook-ls--status :ours) t)
      (string-replace
       "%" "%%" (concat " DocBook"
                        (and main (concat ":" (file-name-nondirectory (docbook-ls--file main))))
                        (and profile (format "[%s]" profile)))))))

(defun docbook-ls--connect ()
  "Connect this buffer to a server, unless that is known to fail."
  (cond ((not (locate-library (symbol-name docbook-ls-client)))
         (docbook-ls--fail
          (format "The package `%s' is needed.  %s" docbook-ls-client
                  "Add it with M-x package-install, then run M-x docbook-ls-restart.")))
        ((not (docbook-ls--command))
         (docbook-ls--fail
          (format "Cannot find the server `%s'.  %s" docbook-ls-program
                  "Install it or set `docbook-ls-program', then run M-x docbook-ls-restart.")))
        ((not docbook-ls--failed)
         (require (if (eq docbook-ls-client 'lsp-mode) 'docbook-ls-lsp 'docbook-ls-eglot))
         (setq docbook-ls--client docbook-ls-client)
         (docbook-ls--start docbook-ls--client))))

(defun docbook-ls--if-ours (command)
  "Return COMMAND if this buffer is DocBook or LinuxDoc."
  (and (docbook-ls--ours-p) command))

(defvar docbook-ls-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "C-c ; p") #'docbook-ls-preview)
    (define-key map (kbd "C-c ; w") #'docbook-ls-wrap)
    (define-key map (kbd "C-c ; e") #'docbook-ls-change-element)
    (define-key map (kbd "C-c ; f") #'docbook-ls-set-profile)
    (define-key map (kbd "C-c ; m") #'docbook-ls-set-main-file)
    (define-key map (kbd "C-c ; d") #'docbook-ls-describe)
    (define-key map (kbd "C-c ; x") #'docbook-ls-explain)
    (define-key map (kbd "C-c ; t") #'docbook-ls-insert-table)
    (define-key map (kbd "C-c ; y") #'docbook-ls-paste)
    (define-key map (kbd "C-c ; i") #'docbook-ls-insert-file)
    (define-key map (kbd "C-c ; o") #'docbook-ls-export)
    (define-key map [remap yank] '(menu-item "" docbook-ls-yank-link :filter docbook-ls--yank-filter))
    ;; `sgml-mode' has the first of these on C-M-i, and PSGML the second.
    (dolist (command '(ispell-complete-word sgml-complete))
      (define-key map (vector 'remap command)
        '(menu-item "" completion-at-point :filter docbook-ls--if-ours)))
    map)
  "Keys of `docbook-ls-mode'.")

;;;###autoload
(define-minor-mode docbook-ls-mode
  "Check, complete and preview this file as a part of its book.

\\{docbook-ls-mode-map}"
  :lighter (:eval (docbook-ls--lighter))
  :group 'docbook-ls
  (unless docbook-ls-mode
    (docbook-ls--forget)
    (setq docbook-ls--client nil))
  (pcase-dolist (`(,hook ,function ,depth)
                 '((completion-at-point-functions docbook-ls--complete -50)
                   (post-command-hook docbook-ls--schedule-cursor 0)
                   ;; After the client has noted the character.
                   (post-self-insert-hook docbook-ls--close-tag 90)
                   (docbook-ls--status-hook docbook-ls--pause-validation 0)
                   (docbook-ls--status-hook docbook-ls--note-syntax 0)
                   (docbook-ls--status-hook docbook-ls--schedule-resumption 0)))
    (if docbook-ls-mode (add-hook hook function depth t) (remove-hook hook function t)))
  (setq-local dnd-protocol-alist (rassq-delete-all 'docbook-ls--drop (copy-alist dnd-protocol-alist)))
  (when docbook-ls-mode
    (push '("^file:" . docbook-ls--drop) dnd-protocol-alist)
    (docbook-ls--connect)))

;;;###autoload
(define-derived-mode docbook-ls-po-mode text-mode "PO"
  "Major mode for a PO file, in an Emacs that has no `po-mode'."
  (setq-local comment-start "# "))

(defun docbook-ls--turn-on ()
  "Turn on `docbook-ls-mode' if this is a local XML, SGML or PO file."
  ;; Not `derived-mode-p': HTML's mode derives from SGML's.
  (when (and (memq major-mode docbook-ls-major-modes)
             buffer-file-name
             (not (file-remote-p buffer-file-name)))
    (docbook-ls-mode)))

;;;###autoload
(define-globalized-minor-mode global-docbook-ls-mode docbook-ls-mode docbook-ls--turn-on
  :group 'docbook-ls)

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.docbook\\'" . nxml-mode))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.po\\'" . docbook-ls-po-mode) t)

(provide 'docbook-ls)

;;;###autoload
(with-eval-after-load 'lsp-mode (require 'docbook-ls-lsp))

;;; docbook-ls.el ends here
