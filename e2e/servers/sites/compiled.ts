// Each is compiled apart from the project, and runs in the project's folder.
import { emptyFolder, read, write } from "../../../scripts/testing/scratch.ts";
import { json, mustRun, NONCE, POLICY } from "./shared.ts";

const MAIN_GO = `package main

import ("html/template"; "log"; "net/http"; "os")

func main() {
	http.Handle("/static/", http.StripPrefix("/static/", http.FileServer(http.Dir("static"))))
	http.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Query().Has("strict") { w.Header().Set("Content-Security-Policy", "${POLICY}") }
		pages, err := template.ParseGlob("templates/*.html")
		if err == nil { err = pages.ExecuteTemplate(w, "page.html", map[string]any{"Nonce": "${NONCE}", "Props": map[string]int{"minutes": 5}}) }
		if err != nil { http.Error(w, err.Error(), 500) }
	})
	log.Fatal(http.ListenAndServe(os.Args[1], nil))
}
`;

export const go = {
  files: (pageWith) => ({ "templates/page.html": pageWith(json("{{.Props}}")) }),
  async prepare() {
    const folder = write(emptyFolder(), { "main.go": MAIN_GO });
    await mustRun(folder, ["go", "build", "-o", "site", "main.go"], { CGO_ENABLED: "0" });
    return `${folder}/site`;
  },
  command: (port, program) => [program, `127.0.0.1:${port}`],
};

const DOTNET_ENV = {
  DOTNET_CLI_TELEMETRY_OPTOUT: "1",
  DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: "true",
  DOTNET_GENERATE_ASPNET_CERTIFICATE: "false",
  DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: "1",
  DOTNET_LTTNG: "0",
};

export const aspNet = (home, staticFiles) => ({
  files: (pageWith) => ({
    "wwwroot/favicon.ico": "",
    "Pages/Index.cshtml": `@page "/{**path}"\n${pageWith(json("@Html.Raw(System.Text.Json.JsonSerializer.Serialize(new { minutes = 5 }))"))}`,
  }),
  async prepare(_, root) {
    const folder = write(emptyFolder(), {
      "nuget.config": "<configuration><packageSources><clear /></packageSources></configuration>",
      "site.csproj": `<Project Sdk="Microsoft.NET.Sdk.Web"><PropertyGroup>
        <TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>
        <UseAppHost>false</UseAppHost><RunAnalyzers>false</RunAnalyzers>
      </PropertyGroup></Project>`,
      "Pages/Index.cshtml": read(root, "Pages/Index.cshtml"),
      // The page answers at any path, so routing must come after the files.
      "Program.cs": `var builder = WebApplication.CreateBuilder(args);
        builder.Services.AddRazorPages();
        var app = builder.Build();
        ${staticFiles}
        app.UseRouting();
        app.MapRazorPages();
        app.Run();`,
    });
    await mustRun(folder, [`${home}/dotnet`, "build", "--disable-build-servers", "-o", "out"], DOTNET_ENV);
    return `${folder}/out/site.dll`;
  },
  command: (port, program) => [`${home}/dotnet`, program, "--urls", `http://127.0.0.1:${port}`],
  env: DOTNET_ENV,
});
