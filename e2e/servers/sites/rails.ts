import { json, NONCE, POLICY } from "./shared.ts";

// Rails 6.1 has no importmap-rails, so the helper writes the three kinds of tag that the gem does.
const configWith = (etag) => `
require "rails"
require "action_controller/railtie"
class Site < Rails::Application
  config.root = __dir__
  config.eager_load = false
  config.secret_key_base = "test"
  config.hosts << "myapp.test"
  config.logger = Logger.new($stderr, level: :warn)
  config.action_controller.forgery_protection_origin_check = true
  config.content_security_policy_nonce_generator = ->(_) { "${NONCE}" }
  routes.append { match "(*path)", to: "pages#show", via: [:get, :post] }
end
Site.initialize!
class PagesController < ActionController::Base
  protect_from_forgery with: :exception
  ${etag}
  helper do
    def javascript_importmap_tags
      imports = Dir["public/*.js"].to_h { |file| [File.basename(file, ".js"), file.delete_prefix("public")] }
      tag.script({ imports: imports }.to_json.html_safe, type: "importmap", nonce: "${NONCE}", "data-turbo-track": "reload") +
        tag.link(rel: "modulepreload", href: "/application.js") +
        tag.script('import "application"'.html_safe, type: "module", nonce: "${NONCE}")
    end
  end
  def show
    @props = { minutes: 5 }
    response.set_header("Content-Security-Policy", "${POLICY}") if params.key?(:strict)
    fresh_when etag: "record" if params.key?(:fresh)
  end
end
run Site
`;

export const rails = (etag) => ({
  hasOwnMap: true,
  files: (pageWith) => ({
    "config.ru": configWith(etag),
    "public/application.js": "window.hasSiteRun = true;",
    "app/views/pages/show.html.erb": "<%= form_tag('/') {} %>",
    "app/views/layouts/pages.html.erb": pageWith(
      json("<%= raw json_escape(@props.to_json) %>"),
      "<%= yield %>",
    ),
  }),
  command: (port) => ["puma", "--quiet", "--bind", `tcp://127.0.0.1:${port}`, "config.ru"],
});
