"""Figures 7, 8 and 12, and the split of the change in capital."""

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import BLACK, GREY, VERMILION, new_figure, save_figure, zero_line
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame


def figure_7(numbers):
    figure, axes = new_figure()
    *economies, resale = numbers
    for name in economies:
        axes.plot(numbers[name], label=name)
    axes.plot(numbers[resale], ":", color=GREY, label=resale)
    axes.set(xlabel="Productivity Z", ylabel="Threshold b(Z)")
    axes.legend()
    note = (
        "A firm with less capital than b(Z) buys up to it, and one with more lets it depreciate. "
        "With resale it would always hold the dotted amount."
    )
    caption = Caption("The investment threshold", note=note)
    save_figure(figure, numbers, snakemake.output.figure_7, caption)


def figure_8(numbers):
    figure, (left, right) = new_figure(1, 2, height=3.8)
    value, q = (
        numbers.pivot(index="capital", columns="productivity", values=name)
        for name in ("value", "marginal_value")
    )
    z, k = value.columns.to_numpy(), value.index.to_numpy()
    left.remove()
    left = figure.add_subplot(1, 2, 1, projection="3d")
    left.plot_surface(z[None, :], k[:, None], value.to_numpy(), cmap="viridis", linewidth=0)
    left.view_init(elev=22, azim=-128)
    left.locator_params(nbins=4)
    left.set_box_aspect(None, zoom=0.92)
    left.set(title="(a) Value V(K, Z)", xlabel="Productivity Z", ylabel="Capital K")

    shades = right.contourf(z, k, q, levels=30)
    threshold = numbers.groupby("productivity")["threshold"].first()
    right.plot(threshold, color=VERMILION, label="Threshold b(Z)")
    right.set(title="(b) Marginal value of capital", xlabel="Productivity Z", ylabel="Capital K")
    right.set_ylim(k[0], k[-1])
    right.legend(loc="lower right")
    figure.colorbar(shades, ax=right)
    note = (
        "After the rise in σ. Below the threshold a unit of capital is worth its price of one. Its "
        "value leaves one smoothly above the threshold, so V has no kink there."
    )
    caption = Caption("The value of a firm", note=note)
    save_figure(figure, numbers, snakemake.output.figure_8, caption)


def figure_12(numbers):
    figure, axes = new_figure()
    for name, density in numbers.items():
        axes.plot(density, label=name)
    axes.set(xlabel="Gap s, log of capital over the threshold", ylabel="Density of firms")
    axes.set_ylim(bottom=0)
    axes.legend()
    note = "Equation (50), under geometric Brownian motion without drift. Firms invest at s = 0."
    caption = Caption("The cross-section of firms' gaps", note=note)
    save_figure(figure, numbers, snakemake.output.figure_12, caption)


def capital_split(numbers):
    figure, axes = new_figure()
    labels = {
        "overhang": "Larger overhang: firms stuck with too much",
        "threshold": "Lower threshold: firms buy less",
        "productivity": "Higher mean of Z",
    }
    for name, label in labels.items():
        axes.plot(numbers[name], label=label)
    axes.plot(numbers["capital"], "-", color=BLACK, linewidth=2.4, label="Capital, their sum")
    axes.set(xlabel="New σ", ylabel=f"Percent of capital at σ = {numbers.index[0]:g}")
    axes.legend()
    zero_line(axes)
    note = (
        "Steady-state capital is the frictionless stock, which moves with E[Z], plus the mean "
        "threshold's distance from that stock, plus the overhang E[K − b(Z)]. Firms lower the "
        "threshold because they expect the overhang, so the two nearly cancel."
    )
    caption = Caption("Why a lower threshold does not lower the capital stock", note=note)
    save_figure(figure, numbers, snakemake.output.capital_split, caption)


with job(snakemake):
    figure_7(load_frame(snakemake.input.thresholds))
    figure_8(load_frame(snakemake.input.surface))
    figure_12(load_frame(snakemake.input.gaps))
    capital_split(load_frame(snakemake.input.by_sigma))
