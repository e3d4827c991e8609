import "uplot/dist/uPlot.min.css";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/components.css";
import "./styles/pages.css";
import { render } from "preact";
import { App } from "./app.tsx";
import { navigate, withParameters } from "./router.tsx";

// The server has turned a token in the address into a cookie. It must not stay where it would be copied with a link.
navigate(withParameters({ authorization: null }), "replace");
render(<App />, document.getElementById("app")!);
