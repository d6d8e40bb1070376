;;; docbook-ls-test.el --- The package against the real server  -*- lexical-binding: t -*-

;;; Commentary:

;; Run by editors/test, once for each client.  The package is installed as a
;; user would install it.  The last test leaves a server running, for that
;; script to see it end with Emacs.

;;; Code:

(require 'compile)
(require 'ert-x)
(require 'flymake)
(require 'package)
(require 'xref)

;; Debian's PSGML replaces the built-in modes; one test brings it back.
(defconst test-psgml (file-name-directory (locate-library "psgml")))
(setq load-path (seq-remove (lambda (folder) (string-match-p "psgml" folder)) load-path))
(load "sgml-mode" nil t)
(push '("\\.xml\\'" . nxml-mode) auto-mode-alist)

(package-initialize)
(package-install-file (expand-file-name ".." (file-name-directory load-file-name)))

(defconst test-eglot (equal (getenv "TEST_CLIENT") "eglot"))
(setq docbook-ls-client (intern (getenv "TEST_CLIENT"))
      docbook-ls-program (expand-file-name "server" (getenv "TEST_TOOLS"))
      docbook-ls-settings '(:scrollEditor t)
      ;; Eglot fails if a buffer is killed before these requests are answered.
      eglot-ignored-server-capabilities '(:documentHighlightProvider :hoverProvider)
      eglot-sync-connect t
      jsonrpc-default-request-timeout 60
      lsp-auto-guess-root t
      lsp-diagnostics-provider :flymake
      lsp-enable-snippet nil
      lsp-response-timeout 60
      lsp-restart 'ignore
      make-backup-files nil)
(remove-hook 'flymake-diagnostic-functions 'flymake-proc-legacy-flymake)
(global-docbook-ls-mode)

(defmacro test-wait (condition)
  "Let Emacs idle until CONDITION holds."
  `(let ((deadline (+ (float-time) 60)))
     (while (not ,condition)
       (when (> (float-time) deadline)
         (ert-fail (list "Never true" ',condition (buffer-string))))
       (save-current-buffer (ert-run-idle-timers))
       (accept-process-output nil 0.05))))

(defun test-open (name &optional text)
  "Visit the book's file NAME, with point after TEXT, and wait for the server."
  (find-file (expand-file-name name (getenv "TEST_BOOK")))
  (goto-char (point-min))
  (when text (search-forward text))
  (run-hooks 'post-command-hook)
  (test-wait (docbook-ls--ours-p)))

(defmacro test-editing (name text &rest body)
  "Run BODY after TEXT in the file NAME, and then put the file's text back."
  (declare (indent 2))
  `(progn
     (test-open ,name ,text)
     (let ((buffer (current-buffer))
           (original (buffer-string)))
       (unwind-protect (progn ,@body)
         (with-current-buffer buffer
           (delete-region (point-min) (point-max))
           (insert original)
           (set-buffer-modified-p nil)
           (ert-run-idle-timers))))))

(defun test-line ()
  "Return this line without its indentation, and with | at point."
  (string-trim (concat (buffer-substring-no-properties (line-beginning-position) (point)) "|"
                       (buffer-substring-no-properties (point) (line-end-position)))))

(defun test-error-p (word)
  "Return non-nil if a diagnostic of this buffer has WORD."
  (flymake-start)
  (seq-some (lambda (found) (string-search word (flymake-diagnostic-text found)))
            (flymake-diagnostics)))

(defun test-page (&rest arguments)
  "Start the stand-in for the preview's page, with ARGUMENTS."
  (make-process :name "page" :noquery t :connection-type 'pipe
                :command `("python3" ,(expand-file-name "page.py" (getenv "TEST_TOOLS"))
                           ,@arguments)))

(defun test-file-has-p (file text)
  "Return non-nil if FILE has TEXT."
  (and (file-exists-p file)
       (with-temp-buffer (insert-file-contents file) (search-forward text nil t))))

(defun test-dimmed ()
  "Return the dimmed texts of this buffer."
  (cl-loop for overlay in (overlays-in (point-min) (point-max))
           when (eq (overlay-get overlay 'face) 'docbook-ls-inactive)
           collect (buffer-substring (overlay-start overlay) (overlay-end overlay))))

(defmacro test-warnings (&rest body)
  "Run BODY, and return the warnings that it gave, apart from Flymake's log."
  `(let (warnings)
     (cl-letf (((symbol-function 'display-warning)
                (lambda (type text &rest _)
                  (unless (eq (car-safe type) 'flymake) (push text warnings)))))
       ,@body)
     warnings))

;; ERT runs tests in the order of their names.

(ert-deftest docbook-ls-01-a-missing-server-gives-one-message ()
  (let* ((docbook-ls-program "no-such-docbook-ls")
         (warnings (test-warnings
                    (dolist (name '("intro.xml" "book.xml"))
                      (find-file (expand-file-name name (getenv "TEST_BOOK")))
                      (run-hooks 'post-command-hook)
                      (kill-buffer)))))
    (should-not (cdr warnings))
    (should (string-search "docbook-ls-program" (car warnings))))
  (find-file (expand-file-name "intro.xml" (getenv "TEST_BOOK")))
  (docbook-ls-restart)
  (test-open "intro.xml"))

(ert-deftest docbook-ls-02-a-chapter-knows-its-book ()
  (test-open "intro.xml")
  (should (eq major-mode 'nxml-mode))
  (should (equal (docbook-ls--lighter) " DocBook:book.xml"))
  (should (string-search "DocBook XML 4.5" (docbook-ls-describe)))
  (should-not (bound-and-true-p rng-validate-mode))
  (cl-letf (((symbol-function 'completing-read) (lambda (_ files &rest _) files)))
    (should (equal (docbook-ls--read-main-file) '("book.xml"))))
  (docbook-ls-set-main-file "book.xml")
  (should-error (docbook-ls-set-main-file "notes.sgml"))
  (docbook-ls-set-main-file nil))

(ert-deftest docbook-ls-03-diagnostics-follow-edits ()
  (test-editing "intro.xml" "first."
    (insert "<bogus/>")
    (test-wait (test-error-p "bogus"))
    (delete-char -8)
    (test-wait (not (test-error-p "bogus")))))

(ert-deftest docbook-ls-04-tags-complete ()
  (test-editing "intro.xml" "first."
    (insert "<emphasi")
    (completion-at-point)
    (should (string-search "first.<emphasis" (test-line)))))

(ert-deftest docbook-ls-04b-point-lands-inside-what-is-completed ()
  (test-editing "intro.xml" "first.</para>"
    (insert "\n  <itemizedlis")
    (completion-at-point)
    (should (string-match-p "\\`<para>|</para>\\'\\|<listitem><para>|</para>" (test-line)))
    (should (search-forward "\n  </itemizedlist>" nil t))))

(ert-deftest docbook-ls-04c-the-completion-key-completes-in-sgml-mode ()
  (test-editing "notes.sgml" "monthly."
    (execute-kbd-macro (kbd "<emphasi C-M-i now"))
    (should (string-search "monthly.<emphasis>now|</emphasis>" (test-line))))
  (should-not sgml-xml-mode)
  (kill-buffer)
  (test-open "modern.sgml")
  (should (equal (list major-mode sgml-xml-mode) '(sgml-mode t)))
  (kill-buffer))

(ert-deftest docbook-ls-05-linkends-complete ()
  (test-editing "intro.xml" "first."
    (insert "<xref linkend=\"brew-t\"/>")
    (backward-char 3)
    (completion-at-point)
    (should (string-search "first.<xref linkend=\"brew-tea|\"/>" (test-line)))))

(ert-deftest docbook-ls-05b-an-xref-opens-the-list-of-ids ()
  (test-editing "intro.xml" "first."
    (insert "<xre")
    (completion-at-point)
    (should (string-search "<xref linkend=\"|\"/>" (test-line)))
    (test-wait (with-current-buffer (get-buffer-create "*Completions*")
                 (string-search "brew-tea" (buffer-string))))
    (completion-in-region-mode -1)
    (delete-other-windows)))

(ert-deftest docbook-ls-06-end-tags-close ()
  (test-editing "intro.xml" "first."
    (execute-kbd-macro "<emphasis>now")
    (should (string-search "<emphasis>now|</emphasis></para>" (test-line)))
    (delete-char (length "</emphasis>"))
    (execute-kbd-macro "</")
    (should (string-search "<emphasis>now</emphasis>|</para>" (test-line)))))

(ert-deftest docbook-ls-07-a-linkend-jumps-to-another-file ()
  (test-open "intro.xml" "linkend=\"br")
  (xref-find-definitions (xref-backend-identifier-at-point (xref-find-backend)))
  (set-buffer (window-buffer))
  (should (equal (buffer-name) "brewing.xml"))
  (should (looking-at-p "brew-tea"))
  (kill-buffer))

(ert-deftest docbook-ls-08-wrap-and-change-element ()
  (test-editing "intro.xml" "Fi"
    (cl-letf (((symbol-function 'completing-read)
               (lambda (prompt names &rest _)
                 (car (member (if (equal prompt "Wrap in: ") "emphasis" "literal") names)))))
      (docbook-ls-wrap)
      (test-wait (string-search "<emphasis>Fill</emphasis>" (buffer-string)))
      (test-open "intro.xml" "Fi")
      (docbook-ls-change-element)
      (test-wait (string-search "<literal>Fill</literal>" (buffer-string))))))

(ert-deftest docbook-ls-08b-a-url-over-words-is-a-link ()
  (test-editing "intro.xml" "Fill the"
    (kill-new "https://example.org/?a&b")
    (let ((transient-mark-mode t))
      (execute-kbd-macro (kbd "C-SPC M-b C-y")))
    (should (string-search "Fill <ulink url=\"https://example.org/?a&amp;b\">the</ulink>|" (test-line)))
    (execute-kbd-macro (kbd "C-y"))
    (should (string-search "</ulink>https://example.org/?a&b|" (test-line)))))

(ert-deftest docbook-ls-08c-a-dropped-image-is-copied-and-gets-a-figure ()
  (test-editing "intro.xml" "first."
    (let ((image (expand-file-name "~/tea pot.svg")))
      (write-region "<svg/>" nil image)
      (dnd-handle-one-url (selected-window) 'copy (concat "file://" (string-replace " " "%20" image))))
    (should (equal (test-line) "<title>Tea pot|</title>"))
    (should (search-forward "<imagedata fileref=\"images/tea-pot.svg\"/>" nil t))
    (should (test-file-has-p (expand-file-name "images/tea-pot.svg") "<svg/>"))))

(ert-deftest docbook-ls-08d-a-file-is-included-and-declared ()
  (test-editing "book.xml" "&latin;"
    (docbook-ls-insert-file "serving.xml")
    (should (equal (test-line) "&serving;|"))
    (should (search-backward "\n<!ENTITY serving SYSTEM \"serving.xml\">\n]>" nil t)))
  (kill-buffer))

(ert-deftest docbook-ls-08e-markdown-is-pasted-as-docbook ()
  (test-editing "intro.xml" "first."
    (kill-new "- *green*\n- black\n")
    (execute-kbd-macro (kbd "C-c ; y"))
    (should (string-search "first.</para>\n  <itemizedlist" (buffer-string)))
    (should (string-search "<emphasis>green</emphasis>" (buffer-string)))))

(ert-deftest docbook-ls-08f-export-writes-the-book-or-says-why-not ()
  (pcase-dolist (`(,output . ,status) '(("~/the book.html" . 0) ("brewing.xml" . 2)))
    (test-open "intro.xml")
    (let* (process
           (compilation-start-hook (list (lambda (started) (setq process started)))))
      (docbook-ls-export "html" output)
      ;; In batch mode, the sentinel that writes "finished" may not run.
      (test-wait (not (process-live-p process)))
      (should (= (process-exit-status process) status))))
  (should (test-file-has-p (expand-file-name "~/the book.html") "needs patience")))

(ert-deftest docbook-ls-08g-a-table-has-the-size-that-is-asked-for ()
  (test-editing "intro.xml" "first."
    (docbook-ls-insert-table 1 4)
    (test-wait (string-search "cols=\"4\"" (buffer-string)))))

(ert-deftest docbook-ls-08h-a-slip-in-a-translation-is-reported ()
  (test-editing "fr.po" "Présentation"
    (let ((inhibit-read-only t))
      (insert "<bogus/>"))
    (test-wait (test-error-p "bogus")))
  (kill-buffer "fr.po"))

(ert-deftest docbook-ls-09-a-profile-dims-what-it-leaves-out ()
  (test-open "intro.xml")
  (docbook-ls-set-profile "linux")
  (test-wait (equal (test-dimmed) '("<para os=\"windows\">Close the window.</para>")))
  (test-wait (equal (docbook-ls--lighter) " DocBook:book.xml[linux]"))
  (docbook-ls-set-profile "")
  (test-wait (not (test-dimmed))))

(ert-deftest docbook-ls-09b-the-explanation-names-the-main-file ()
  (test-open "intro.xml")
  (docbook-ls-explain)
  (with-current-buffer "*DocBook explanation*"
    (should (string-prefix-p "Main file\n  book.xml: " (buffer-string)))))

(ert-deftest docbook-ls-10-the-preview-follows-and-jumps-back ()
  (test-editing "intro.xml" "first."
    (let ((page (make-temp-file (expand-file-name "~/page")))
          url)
      (let ((docbook-ls-browser (lambda (address) (setq url address))))
        (docbook-ls-preview))
      (test-page "follow" page url)
      (test-wait (test-file-has-p page "Fill the Kettle first."))
      (dolist (word '("Then" "Thenwait"))
        (execute-kbd-macro (substring word -4))
        (test-wait (test-file-has-p page (concat "first." word))))
      (test-open "brewing.xml" "needs")
      (run-hooks 'post-command-hook)
      (test-wait (test-file-has-p (concat page ".cursor") "patience"))
      (kill-buffer)
      (test-page "click" "patience" url)
      (test-wait (equal (buffer-name (window-buffer)) "brewing.xml"))
      (set-buffer (window-buffer))
      (should (looking-at-p "patience"))
      (kill-buffer))))

(ert-deftest docbook-ls-10b-scrolling-goes-both-ways ()
  (test-editing "intro.xml" "first.</para>"
    (delete-other-windows)
    (dotimes (number 200) (insert (format "\n<para>Cup %d.</para>" number)))
    (let ((page (make-temp-file (expand-file-name "~/page")))
          (url (docbook-ls--start-preview)))
      (test-page "follow" page url)
      (search-backward "<para>Cup 50.")
      (set-window-start nil (point))
      (run-hooks 'post-command-hook)
      (test-wait (test-file-has-p (concat page ".cursor") "Cup 50."))
      (test-page "scroll" "Cup 120." url)
      (test-wait (save-excursion (goto-char (window-start)) (looking-at-p "<para>Cup 120\\.")))
      (should (equal (docbook-ls--view) docbook-ls--reported-view)))))

(ert-deftest docbook-ls-11-rename-reaches-closed-files ()
  ;; editors/test compares the bytes of the saved files.
  (test-open "intro.xml" "linkend=\"br")
  (should-not (or (get-buffer "brewing.xml") (get-buffer "latin.xml")))
  (cl-letf (((symbol-function 'y-or-n-p) #'always))
    (if test-eglot (eglot-rename "steep") (lsp-rename "steep")))
  (should (string-search "linkend=\"steep\"/>" (buffer-string)))
  (save-some-buffers t))

(ert-deftest docbook-ls-12-sgml-mode-and-psgml ()
  (dolist (psgml '(nil t))
    (when psgml
      (push test-psgml load-path)
      (load "psgml" nil t))
    (test-editing "notes.sgml" "monthly."
      (should (eq major-mode 'sgml-mode))
      (should (eq psgml (eq (key-binding ">") 'sgml-close-angle)))
      (insert "<bogus>")
      (test-wait (test-error-p "bogus")))
    (kill-buffer "notes.sgml")))

(defun test-crash ()
  "Kill this buffer's server."
  (delete-process (docbook-ls--process docbook-ls--client)))

(ert-deftest docbook-ls-13-a-dead-server-comes-back-a-few-times ()
  (test-editing "intro.xml" "first."
    (let ((page (make-temp-file (expand-file-name "~/page"))))
      (test-page "follow" page (docbook-ls--start-preview))
      (should-not
       (test-warnings
        (dotimes (number docbook-ls--max-revivals)
          (test-crash)
          (test-wait (docbook-ls--ours-p))
          (insert (format " Life %d" number))
          (test-wait (test-file-has-p page (format "Life %d" number))))))))
  (let ((warnings (test-warnings (test-crash))))
    (should-not (docbook-ls--ours-p))
    (should-not (cdr warnings))
    (should (string-search "docbook-ls-restart" (car warnings))))
  (docbook-ls-restart)
  (test-editing "intro.xml" "first."
    (insert "<revived/>")
    (test-wait (test-error-p "revived"))))

(ert-deftest docbook-ls-13-a-uri-keeps-its-host ()
  (require 'docbook-ls-client)
  (should (equal (docbook-ls--file "file://wsl%24/Debian/a.xml") "//wsl$/Debian/a.xml"))
  (should (equal (docbook-ls--file "file:///c%3A/a.xml") "c:/a.xml")))

(ert-deftest docbook-ls-13-web-pages-are-not-served ()
  (skip-unless test-eglot)
  (test-open "intro.xml")
  (let ((server (eglot-current-server)))
    (should server)
    (with-temp-buffer
      (html-mode)
      (setq eglot--cached-server server)
      (should-not (eglot-current-server)))))

(ert-deftest docbook-ls-14-files-in-no-project-share-a-server ()
  (skip-unless test-eglot)
  (let ((servers (mapcar (lambda (folder)
                           (copy-directory (expand-file-name "book" (getenv "TEST_TOOLS")) folder)
                           (test-open (concat folder "/intro.xml"))
                           (should (equal (docbook-ls--lighter) " DocBook:book.xml"))
                           (eglot-current-server))
                         '("~/one" "~/two"))))
    (should (apply #'eq servers))))

;;; docbook-ls-test.el ends here
