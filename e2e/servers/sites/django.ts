import { NONCE, POLICY } from "./shared.ts";

const MANAGE = `
import os, sys, django
from django.conf import settings
is_current = django.VERSION >= (6,)
storage = os.environ.get("STORAGE")
middleware = ["django.middleware.gzip.GZipMiddleware", "django.middleware.csrf.CsrfViewMiddleware"]
options = {"loaders": ["django.template.loaders.filesystem.Loader"]}
if is_current:
    middleware += ["django.middleware.csp.ContentSecurityPolicyMiddleware"]
    options["context_processors"] = ["django.template.context_processors.csp"]
backend = "storage." + (storage or "ManifestStaticFilesStorage")
if storage == "OnlyHashed":
    middleware += ["whitenoise.middleware.WhiteNoiseMiddleware"]
settings.configure(
    DEBUG=not storage, ALLOWED_HOSTS=["*"], SECRET_KEY="test", ROOT_URLCONF=__name__, MIDDLEWARE=middleware,
    INSTALLED_APPS=["django.contrib.staticfiles"], STATIC_URL="/static/", STATICFILES_DIRS=["static"],
    STATIC_ROOT="collected", WHITENOISE_KEEP_ONLY_HASHED_FILES=True,
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "DIRS": ["templates"], "OPTIONS": options}],
    **({"STORAGES": {"staticfiles": {"BACKEND": backend}}} if is_current else {"STATICFILES_STORAGE": backend}),
)
from django.shortcuts import render
from django.urls import re_path
from django.views.static import serve

def show(request):
    request.csp_nonce = "${NONCE}"
    return render(request, "page.html", {"props": {"minutes": 5}, "request": request})

def page(request):
    if "strict" not in request.GET:
        return show(request)
    if is_current:
        from django.utils.csp import CSP
        from django.views.decorators.csp import csp_override
        return csp_override({"default-src": [CSP.SELF], "script-src": [CSP.SELF, CSP.NONCE, "blob:"]})(show)(request)
    response = show(request)
    response["Content-Security-Policy"] = "${POLICY}"
    return response

urlpatterns = [re_path("^static/(?P<path>.*)", serve, {"document_root": "collected"}), re_path("", page)]
from django.core.management import execute_from_command_line
execute_from_command_line(sys.argv)
`;

// From Django 4 on, collectstatic also follows source-map comments, and stops at one that leads nowhere.
export const STORAGE = String.raw`
from django.contrib.staticfiles.storage import ManifestStaticFilesStorage

class Manifest(ManifestStaticFilesStorage):
    patterns = ManifestStaticFilesStorage.patterns + (
        ("*.js", ((r"(?m)^(//# sourceMappingURL=(.*))$", "//# sourceMappingURL=%s"),)),
        ("*.css", ((r"(?m)^(/\*#[ \t]sourceMappingURL=(.*?)[ \t]*\*/)$", "/*# sourceMappingURL=%s */"),)),
    )
`;

const currentStorages = ([keepNames, skipBuild]) => `
from django.contrib.staticfiles.storage import ManifestStaticFilesStorage
from whitenoise.storage import CompressedManifestStaticFilesStorage

class Modules(ManifestStaticFilesStorage):
    support_js_module_import_aggregation = True
${skipBuild.code.replace(/^/gm, "    ")}

class OnlyHashed(CompressedManifestStaticFilesStorage):
${keepNames.code.replace(/^/gm, "    ")}
`;

/** `methods` are the manual's, for storage classes. The variable STORAGE names a class, and turns DEBUG off. */
export const django = (python, methods?) => ({
  python,
  files: (pageWith) => ({
    "manage.py": MANAGE,
    "storage.py": methods ? currentStorages(methods) : STORAGE,
    "templates/page.html": pageWith('{{ props|json_script:"props" }}', "<form>{% csrf_token %}</form>"),
  }),
  command: (port) => [python, "manage.py", "runserver", "--noreload", `127.0.0.1:${port}`],
});
