// One thread reads messages and applies edits, and the other compiles and answers. The reader answers a
// request itself only where an older analysis serves, so that completion does not wait for a compilation.
#include "lsp/server.hpp"

#include "lsp/cursor.hpp"
#include "lsp/diagnostics.hpp"
#include "lsp/inbox.hpp"
#include "lsp/requests.hpp"

#include <algorithm>
#include <cstdio>
#include <thread>

namespace stc::lsp {
namespace {

struct Handler {
  std::string_view method;
  Json (*answer)(const Request&);
  /// It reads the text around the cursor itself, and needs the model only for declarations.
  bool isAboutTyping = false;
};

const Handler* findHandler(std::string_view method) {
  static const std::vector<Handler> handlers{{"textDocument/completion", complete, true},
                                             {"textDocument/signatureHelp", helpWithSignature, true},
                                             {"textDocument/hover", hover},
                                             {"textDocument/definition", findDefinition},
                                             {"textDocument/typeDefinition", findTypeDefinition},
                                             {"textDocument/implementation", findImplementations},
                                             {"textDocument/references", findReferences},
                                             {"textDocument/documentHighlight", findHighlights},
                                             {"textDocument/prepareRename", prepareRename},
                                             {"textDocument/rename", renameEverywhere},
                                             {"textDocument/documentSymbol", listFileSymbols},
                                             {"textDocument/semanticTokens/full", listSemanticTokens},
                                             {"textDocument/semanticTokens/range", listSemanticTokens}};
  const auto found = std::ranges::find(handlers, method, &Handler::method);
  return found == handlers.end() ? nullptr : &*found;
}

Json capabilities() {
  constexpr int incremental = 2;
  const Json folders = Json::object({{"supported", true}, {"changeNotifications", true}});
  return Json::object(
      {{"positionEncoding", "utf-16"},
       {"textDocumentSync", Json::object({{"openClose", true}, {"change", incremental}})},
       {"completionProvider", Json::object({{"triggerCharacters", Json::array({".", "#"})}})},
       {"signatureHelpProvider", Json::object({{"triggerCharacters", Json::array({"(", ","})}})},
       {"hoverProvider", true},
       {"definitionProvider", true},
       {"typeDefinitionProvider", true},
       {"implementationProvider", true},
       {"referencesProvider", true},
       {"documentHighlightProvider", true},
       {"renameProvider", Json::object({{"prepareProvider", true}})},
       {"codeActionProvider", Json::object({{"codeActionKinds", Json::array({"quickfix"})}})},
       {"documentSymbolProvider", true},
       {"workspaceSymbolProvider", true},
       {"documentFormattingProvider", true},
       {"semanticTokensProvider",
        Json::object({{"legend", semanticTokenLegend()}, {"full", true}, {"range", true}})},
       {"workspace", Json::object({{"workspaceFolders", folders}})}});
}

std::string documentPath(const JsonView& params) {
  return pathOfUri(params["textDocument"]["uri"].text());
}

class LanguageServer {
public:
  explicit LanguageServer(std::string version) : version_(std::move(version)) {}

  Status run(const std::function<void()>& beforeWork) {
    std::thread reader([this] { readMessages(); });
    // Not every editor tells of changes on disk, so an idle server looks for them.
    while (const std::optional<Work> work = inbox_.take(std::chrono::seconds(1))) {
      beforeWork();
      respond(work->message, [&] { return perform(*work); });
    }
    reader.join();
    return wasShutDown_ ? Status::Fine : Status::Errors;
  }

private:
  /// Sends the result, or the failure, if the message is a request.
  template <class Answer>
  void respond(const JsonView& message, Answer answer) {
    const JsonView id = message["id"];
    try {
      const std::optional<Json> result = answer();
      if (id.exists() && result) {
        sender_.reply(id.id(), *result);
      } else if (id.exists()) {
        sender_.refuse(id.id(), ErrorCode::MethodNotFound, "stc does not serve " + message["method"].text());
      }
    } catch (const std::exception& error) {
      const bool isRefusal = dynamic_cast<const Failure*>(&error) != nullptr;
      if (id.exists()) {
        sender_.refuse(id.id(), isRefusal ? ErrorCode::RequestFailed : ErrorCode::InternalError,
                       error.what());
      } else {
        fmt::print(stderr, "stc: error: {}\n", error.what());
      }
    }
  }

  // The reading thread.

  void readMessages() {
    try {
      while (const std::optional<std::string> body = receive()) {
        const std::optional<JsonView> message = parseMessage(*body);
        if (!message) {
          sender_.refuse({}, ErrorCode::ParseError, "the message is not JSON");
        } else if ((*message)["method"].text() == "exit") {
          break;
        } else {
          accept(*message);
        }
      }
    } catch (const std::exception& error) {
      fmt::print(stderr, "stc: error: {}\n", error.what());
    }
    inbox_.close();
  }

  void accept(const JsonView& message) {
    const std::string method = message["method"].text();
    const JsonView params = message["params"];
    if (method.empty()) {
      return;
    }
    if (wasShutDown_ || wasInitialized_ == (method == "initialize")) {
      if (message["id"].exists()) {
        sender_.refuse(message["id"].id(),
                       wasInitialized_ ? ErrorCode::InvalidRequest : ErrorCode::NotInitialized,
                       "requests come after one `initialize`, and before `shutdown`");
      }
      return;
    }
    wasInitialized_ = true;
    wasShutDown_ = method == "shutdown";
    if (applyNotification(edited_, method, params)) {
      inbox_.noteEdit(edited_);
    } else if (method == "workspace/didChangeWatchedFiles") {
      inbox_.noteDiskChange();
    } else if (method == "$/cancelRequest") {
      if (inbox_.cancel(params["id"].id())) {
        sender_.refuse(params["id"].id(), ErrorCode::Cancelled, "cancelled");
      }
    } else if (!answerAtOnce(message)) {
      inbox_.post(message);
    }
  }

  bool answerAtOnce(const JsonView& message) {
    const Handler* handler = findHandler(message["method"].text());
    const JsonView params = message["params"];
    const std::string path = documentPath(params);
    const AnalysisPtr analysis =
        handler != nullptr && handler->isAboutTyping ? workspace_.latest(path) : nullptr;
    if (analysis == nullptr || analysis->model() == nullptr || !edited_.contains(path) ||
        analysis->source(path) == nullptr || path.ends_with(".toml")) {
      return false;
    }
    const Document& document = *edited_.at(path);
    const Request request{params, *analysis, *analysis->model(), *analysis->source(path), document.lines};
    Documents others = analysis->relevantAmong(edited_);
    others[path] = analysis->documents().at(path);
    if (others != analysis->documents() || !onlyTypedAtCursor(others[path]->text, request) ||
        !analysis->diskIsUnchanged()) {
      return false;
    }
    respond(message, [&] { return handler->answer(request); });
    return true;
  }

  // The compiling thread.

  /// Returns nothing for an unknown method.
  std::optional<Json> perform(const Work& work) {
    const std::string method = work.message["method"].text();
    const JsonView params = work.message["params"];
    if (method == "initialize") {
      return initialize(params);
    }
    if (method == "shutdown") {
      return Json();
    }
    if (method == "initialized" && clientWatchesFiles_) {
      registerWatcher();
    } else if (method == "workspace/didChangeWorkspaceFolders") {
      changeFolders(params["event"]["added"], params["event"]["removed"]);
    }
    const std::vector<AnalysisPtr> replaced = workspace_.refresh(work.documents, work.diskHasChanged);
    publisher_.publish(workspace_.all(), work.documents);
    return answer(method, params, work.documents);
  }

  Json initialize(const JsonView& params) {
    changeFolders(params["workspaceFolders"], {});
    if (workspace_.folders.empty() && params["rootUri"].exists()) {
      workspace_.folders.insert(pathOfUri(params["rootUri"].text()));
    }
    const JsonView abilities = params["capabilities"]["workspace"];
    clientWatchesFiles_ = abilities["didChangeWatchedFiles"]["dynamicRegistration"].isTrue();
    return Json::object({{"capabilities", capabilities()},
                         {"serverInfo", Json::object({{"name", "stc"}, {"version", version_}})}});
  }

  void changeFolders(const JsonView& added, const JsonView& removed) {
    for (const JsonView& folder : removed.items()) {
      workspace_.folders.erase(pathOfUri(folder["uri"].text()));
    }
    for (const JsonView& folder : added.items()) {
      workspace_.folders.insert(pathOfUri(folder["uri"].text()));
    }
  }

  void registerWatcher() {
    const Json watchers = Json::array({Json::object({{"globPattern", "**/*.{st,il,sfc,iecst,xml,toml}"}})});
    const Json registration = Json::object({{"id", "sources"},
                                            {"method", "workspace/didChangeWatchedFiles"},
                                            {"registerOptions", Json::object({{"watchers", watchers}})}});
    sender_.request("client/registerCapability",
                    Json::object({{"registrations", Json::array({registration})}}));
  }

  std::optional<Json> answer(const std::string& method, const JsonView& params, const Documents& documents) {
    const std::string path = documentPath(params);
    if (method == "workspace/symbol") {
      if (workspace_.all().empty()) {
        std::ranges::for_each(workspace_.folders, [&](const auto& folder) { workspace_.project(folder); });
      }
      return listWorkspaceSymbols(workspace_.all(), params["query"].text());
    }
    if (method == "stc/tests") {
      return listTests(*workspace_.project(pathOfUri(params["uri"].text())));
    }
    if (method == "stc/project") {
      return workspace_.projectOf(path)->root().string();
    }
    if (method == "textDocument/formatting") {
      return documents.contains(path) ? formatDocument(*workspace_.projectOf(path), *documents.at(path))
                                      : Json();
    }
    const Handler* handler = findHandler(method);
    if (handler == nullptr && method != "textDocument/codeAction") {
      return std::nullopt;
    }
    const AnalysisPtr analysis = workspace_.projectOf(path);
    const SourceFile* file = analysis->source(path);
    if (file != nullptr && handler == nullptr) {
      return listQuickFixes(*analysis, *file, params["range"]);
    }
    if (analysis->model() == nullptr &&
        (method == "textDocument/rename" || method == "textDocument/prepareRename")) {
      throw Failure("stc cannot read the project; correct the error that it shows first");
    }
    if (file == nullptr || analysis->model() == nullptr || file->path.ends_with(".toml")) {
      return Json();
    }
    return handler->answer({params, *analysis, *analysis->model(), *file, analysis->lines(*file)});
  }

  std::string version_;
  Sender sender_;
  Inbox inbox_;
  Workspace workspace_;
  // The reading thread's.
  Documents edited_;
  bool wasInitialized_ = false;
  bool wasShutDown_ = false;
  // The compiling thread's.
  Publisher publisher_{sender_};
  bool clientWatchesFiles_ = false;
};

} // namespace

Status serve(const std::string& version, const std::function<void()>& beforeWork) {
  return LanguageServer(version).run(beforeWork);
}

} // namespace stc::lsp
