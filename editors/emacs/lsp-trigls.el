;;; lsp-trigls.el --- Check trigonometry in Markdown and LaTeX  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "27.1") (lsp-mode "8.0.0"))
;; Keywords: languages, tex, tools
;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; An lsp-mode client for trigls, which proves the trigonometric
;; identities in a document and points at the false ones.  It is an
;; add-on, so it runs beside texlab or marksman as well as alone.
;;
;;   (require 'lsp-trigls)
;;   (add-hook 'markdown-mode-hook #'lsp-deferred)
;;   (add-hook 'tex-mode-hook #'lsp-deferred)

;;; Code:

(require 'lsp-mode)

(defgroup lsp-trigls nil
  "Trigonometry in Markdown and LaTeX, checked by trigls.
A project's trigls.toml overrides these settings."
  :group 'lsp-mode)

(defun lsp-trigls--set (option value)
  "Set OPTION to VALUE, and tell every running server."
  (set-default option value)
  (when (featurep 'lsp-trigls)
    (dolist (workspace (lsp--session-workspaces (lsp-session)))
      (when (eq (lsp--client-server-id (lsp--workspace-client workspace)) 'trigls)
        (with-lsp-workspace workspace
          (lsp--set-configuration (list :trigls (lsp-trigls--settings))))))))

(defcustom lsp-trigls-executable "trigls"
  "The name or the path of the server."
  :type 'string
  :risky t)

(defcustom lsp-trigls-scope "trig"
  "Which formulas are checked: those with trigonometry, or all."
  :type '(choice (const "trig") (const "all"))
  :set #'lsp-trigls--set)

(defcustom lsp-trigls-workspace-diagnostics nil
  "Whether files that are not open are checked too."
  :type '(choice (const :tag "Where there is a trigls.toml" nil)
                 (const :tag "Always" t)
                 (const :tag "Never" :json-false))
  :set #'lsp-trigls--set)

(defcustom lsp-trigls-typing-pause 1000
  "How many milliseconds after the last key a new warning may appear."
  :type 'integer
  :set #'lsp-trigls--set)

(defcustom lsp-trigls-angles "radians"
  "The unit of an angle that carries no mark."
  :type '(choice (const "radians") (const "degrees"))
  :set #'lsp-trigls--set)

(defcustom lsp-trigls-assume nil
  "Facts that hold in every document, in LaTeX."
  :type '(repeat string)
  :set #'lsp-trigls--set)

(defcustom lsp-trigls-macros nil
  "Macros that hold in every document, as pairs of a name and a body."
  :type '(alist :key-type string :value-type string)
  :set #'lsp-trigls--set)

(defcustom lsp-trigls-macro-files nil
  "TeX files whose definitions hold in every document."
  :type '(repeat file)
  :set #'lsp-trigls--set)

(defcustom lsp-trigls-exclude nil
  "Files that get no diagnostics, as patterns of a .gitignore file."
  :type '(repeat string)
  :set #'lsp-trigls--set)

(defcustom lsp-trigls-severity nil
  "Pairs of a diagnostic code, such as \"partly-true\", and its severity."
  :type '(alist :key-type string
                :value-type (choice (const "error") (const "warning")
                                    (const "information") (const "hint")
                                    (const "off")))
  :set #'lsp-trigls--set)

(defcustom lsp-trigls-simplify-measure "size"
  "What the Simplify action makes small."
  :type '(choice (const "size") (const "terms") (const "functions"))
  :set #'lsp-trigls--set)

(defcustom lsp-trigls-inlay-hints t
  "Whether a tick follows each proved identity.
It needs `lsp-inlay-hints-mode', which came with version 9 of `lsp-mode'."
  :type 'boolean
  :set #'lsp-trigls--set)

(defun lsp-trigls--settings ()
  "Return the options as the server's settings."
  (list :scope lsp-trigls-scope
        :workspaceDiagnostics lsp-trigls-workspace-diagnostics
        :typingPause lsp-trigls-typing-pause
        :angles lsp-trigls-angles
        :assume (vconcat lsp-trigls-assume)
        :macros (ht-from-alist lsp-trigls-macros)
        :macroFiles (vconcat (mapcar #'expand-file-name lsp-trigls-macro-files))
        :exclude (vconcat lsp-trigls-exclude)
        :severity (ht-from-alist lsp-trigls-severity)
        :simplify (list :measure lsp-trigls-simplify-measure)
        :inlayHints (if lsp-trigls-inlay-hints t :json-false)))

(defun lsp-trigls--initialization-options ()
  "Return the settings, and the unit in which `lsp-mode' counts columns.
It counts code points whatever was negotiated, and version 8 does
not say so."
  (append '(:positionEncoding "utf-32") (lsp-trigls--settings)))

(defconst lsp-trigls--modes
  '((markdown-mode . "markdown") (gfm-mode . "markdown")
    (markdown-ts-mode . "markdown") (tex-mode . "latex")
    (latex-mode . "latex") (LaTeX-mode . "latex")
    (plain-tex-mode . "plaintex") (plain-TeX-mode . "plaintex")
    (rst-mode . "restructuredtext") (nxml-mode . "xml"))
  "The major modes that trigls serves, each with its language id.")

(defconst lsp-trigls--files
  '(("\\.ipynb\\'" . "json") ("\\.ptx\\'" . "pretext")
    ("\\.jmd\\'" . "markdown") ("\\.[Rr]nw\\'" . "latex"))
  "The files that trigls serves in any major mode, each with its language id.")

(dolist (language (append lsp-trigls--modes lsp-trigls--files))
  (add-to-list 'lsp-language-id-configuration language t))

(defun lsp-trigls--serves-p (file mode)
  "Return non-nil if trigls can check FILE, which is in the major MODE."
  (or (assq mode lsp-trigls--modes)
      (and file (assoc-default file lsp-trigls--files #'string-match-p))))

(lsp-register-client
 (make-lsp-client
  :server-id 'trigls
  :add-on? t
  :activation-fn #'lsp-trigls--serves-p
  :new-connection (lsp-stdio-connection (lambda () (list lsp-trigls-executable "--stdio")))
  :initialization-options #'lsp-trigls--initialization-options))

(provide 'lsp-trigls)
;;; lsp-trigls.el ends here
